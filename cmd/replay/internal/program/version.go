package program

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// shellWord matches a word of a shell command, with its quotes, and with any ">" before it.
var shellWord = regexp.MustCompile(`(>\s*)?((?:"[^"]*"|'[^']*'|\\.|[^\s"'<>|&;()=])+)`)

var unquote = strings.NewReplacer(`"`, "", "'", "", `\ `, " ")

// version returns a digest of a command and of the files that it names, which changes when a script
// is edited. It leaves out files that output is sent to, and knows nothing of those that a script imports.
func version(command string) string {
	const length = 6 // bytes
	digest := sha256.New()
	fmt.Fprintf(digest, "%q", command)
	var folder, previous string
	for _, match := range shellWord.FindAllStringSubmatch(command, -1) {
		path := pathOf(match[2], folder)
		isOutput := match[1] != ""
		switch {
		case previous == "cd":
			folder = path
		case previous == "-m": // a module of Python
			copyFile(digest, pathOf(strings.ReplaceAll(match[2], ".", "/")+".py", folder))
		case !isOutput:
			copyFile(digest, path)
		}
		previous = match[2]
	}
	return hex.EncodeToString(digest.Sum(nil)[:length])
}

// pathOf returns the path that a word of a command stands for, in some folder.
func pathOf(word, folder string) string {
	if rest, ok := strings.CutPrefix(word, "~/"); ok {
		word = "$HOME/" + rest
	}
	path := os.ExpandEnv(unquote.Replace(word))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}

// copyFile copies the content of a path, if that is an ordinary file that can be read.
func copyFile(to io.Writer, path string) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return
	}
	if file, err := os.Open(path); err == nil {
		defer file.Close()
		_, _ = io.Copy(to, file) // the program itself will say so if it cannot read it
	}
}
