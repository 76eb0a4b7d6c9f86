package main

import "fmt"

type completionCmd struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"One of: ${enum}."`
}

func (*completionCmd) Help() string {
	return `Put the line for your shell into its start-up file.

Examples:

	source <(replay completion bash)
	source <(replay completion zsh)
	replay completion fish | source`
}

// Each script has the shell call replay with the line so far in COMP_LINE, and
// fall back on file names.
var completionScripts = map[string]string{
	"bash": "complete -o default -C replay replay",
	"zsh":  "autoload -U +X compinit bashcompinit && compinit && bashcompinit\ncomplete -o default -C replay replay",
	"fish": "complete -c replay -a '(env COMP_LINE=(commandline -cp) replay)'",
}

func (c *completionCmd) Run(a *app) error {
	_, err := fmt.Fprintln(a.stdout, completionScripts[c.Shell])
	return err
}
