package layout

import "strings"

// spellings has the words for each meaning, without accents: in English, Spanish,
// Portuguese, French and German, in that order.
var spellings = map[Meaning][5]string{
	SaysPickup: {
		"pickup pickups pick picked pu start started starts starting origin orig org ori o from source src begin began beginning " +
			"departure depart departed dep board boarding pob checkout unlock unlocked unplug rent on",
		"origen inicio inicial retiro salida recogida desde desenganche", "origem partida retirada embarque saida",
		"origine debut emprunt sortie prise", "von beginn abfahrt abfahrts abhol abholung ausleihe ausleih anfang einstieg einstiegs quelle",
	},
	SaysDropoff: {
		"dropoff dropoffs drop dropped do end ended ends ending destination dest dst des d to target arrival arrive arrived arr " +
			"finish finished alight alighting complete completed checkin lock locked plug until off return",
		"destino fin final arribo llegada termino hasta devolucion enganche", "fim chegada devolucao desembarque",
		"arrivee retour restitution depose", "nach bis ziel ende ankunft ankunfts ruckgabe rueckgabe ausstieg ausstiegs",
	},
	SaysLatitude:  {"lat latitude", "latitud", "", "", "breite breiten breitengrad"},
	SaysLongitude: {"lon lng long longitude", "longitud", "", "", "lange laenge langengrad laengengrad"},
	SaysX:         {"x easting", "", "", "", "rechtswert"},
	SaysY:         {"y northing", "", "", "", "hochwert"},
	SaysTime:      {"time timestamp datetime stamp ts dt tm t at epoch unix utc when ms millis", "hora", "horario", "heure horodatage", "zeit uhrzeit zeitpunkt zeitstempel"},
	SaysDate:      {"date day", "fecha", "", "", "datum"},
	SaysRequest:   {"request requested rq req order ordered booking booked created", "solicitud", "pedido", "demande", "buchung bestellung"},
	SaysID:        {"id ids no nr num number index idx code key pk", "numero codigo", "", "", "nummer"},
	SaysPlace: {
		"location loc zone taz station stop node vertex place area tract cell floor stand site point hub dock kiosk block zip postcode " +
			"geohash hex address neighborhood neighbourhood terminal",
		"estacion zona parada lugar barrio direccion nodo", "estacao bairro endereco", "lieu gare arret emplacement adresse quartier noeud",
		"ort standort haltestelle knoten",
	},
	SaysName:   {"name label", "nombre", "nome", "nom", ""},
	SaysRegion: {"borough boro city county state country region service", "ciudad", "cidade", "ville", "stadt"},
	SaysDistance: {
		"distance dist length len mileage miles mile mi km kms kilometers kilometres meters metres",
		"distancia kilometros metros", "quilometros comprimento", "longueur", "entfernung strecke distanz lange laenge kilometer meter",
	},
	SaysDuration: {
		"duration seconds secs sec minutes mins minute hour hours week weekday month year wait travel trav elapsed",
		"duracion segundos minutos espera", "duracao", "duree secondes attente", "dauer fahrzeit sekunden minuten wartezeit",
	},
	SaysPerson: {"driver hack rider passenger customer user phone call", "usuario conductor", "motorista", "chauffeur", "fahrer kunde"},
	SaysPerson | SaysVehicle: {
		"vehicle veh car taxi cab medallion license licence plate bike bicycle scooter device imei tracker",
		"vehiculo bici bicicleta placa matricula", "veiculo", "vehicule velo immatriculation", "fahrzeug rad fahrrad wagen kennzeichen",
	},
	SaysAmount: {
		"fare amount amt price cost tip tolls fee total count flag type battery odometer value co",
		"precio tarifa tipo", "preco valor", "prix", "preis typ kilometerstand",
	},
	SaysAmount | SaysSpeed: {"speed kmh kph mph maxspeed", "velocidad", "velocidade", "vitesse", "geschwindigkeit"},
	SaysFiller: {
		"trip ride tpep lpep centroid gps pos position coord coords coordinate local up scene actual scheduled planned quoted estimated geo",
		"viaje ciclo", "viagem corrida data", "trajet course", "fahrt",
	},
}

var vocabulary = func() map[string]Meaning {
	words := map[string]Meaning{}
	for meaning, lists := range spellings {
		for word := range strings.FieldsSeq(strings.Join(lists[:], " ")) {
			words[word] |= meaning
		}
	}
	return words
}()

// weakSides mark a side only if nothing else does: "ended_on", "d_start", "estacao_do_inicio".
var weakSides = strings.Fields("on off o d do des to from return von nach bis desde hasta final inicial lock rent")

// metresPer has the words that name a unit of length.
var metresPer = WordsFor(map[float64]string{
	1: "m meter meters metre metres metros", 1000: "km kms kilometer kilometers kilometres kilometros quilometros",
	1609.344: "mi mile miles mileage millas milhas meilen", 0.3048: "ft feet", 0.9144: "yd yards", 0.01: "cm",
})

// millisPer has the words that name a unit of time.
var millisPer = WordsFor(map[float64]string{
	1: "ms millis", 1000: "s sec secs seconds segundos secondes sekunden", 60_000: "min mins minutes minutos minuten", 3_600_000: "h hrs hours",
})

// WordsFor takes a list of words for each meaning, and returns the meaning of each word.
func WordsFor[T comparable](lists map[T]string) map[string]T {
	meanings := map[string]T{}
	for meaning, list := range lists {
		for word := range strings.FieldsSeq(list) {
			meanings[word] = meaning
		}
	}
	return meanings
}
