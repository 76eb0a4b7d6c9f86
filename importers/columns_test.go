package importers_test

import (
	"reflect"
	"strings"
	"testing"

	"example.com/replay"
	"example.com/replay/importers"
)

const (
	wholeRide = "2023-04-19 08:00:00 2023-04-19 08:09:00 48.1 -1.7 48.135 -1.625"
	namedRide = "2023-04-19 08:00:00 2023-04-19 08:09:00 4>9 0"
)

func TestHeadersInOtherLanguagesAndRunTogether(t *testing.T) {
	for _, header := range []string{
		"hora_inicio,hora_fin,latitud_origen,longitud_origen,latitud_destino,longitud_destino",
		"Início,Fim,Latitude de Embarque,Longitude de Embarque,Latitude de Desembarque,Longitude de Desembarque",
		"heure_départ,heure_arrivée,lat_départ,lon_départ,lat_arrivée,lon_arrivée",
		"Abfahrtszeit,Ankunftszeit,Startbreite,Startlänge,Zielbreite,Ziellänge",
		"stime,etime,slat,slon,elat,elon", "ptime,dtime,plat,plng,dlat,dlng", "unlock_time,lock_time,unlock_lat,unlock_lon,lock_lat,lock_lon",
	} {
		warns(t, expect(t, header, header+"\n2023-04-19 08:00,2023-04-19 08:09,48.1,-1.7,48.135,-1.625\n", plain, wholeRide))
	}
	for _, header := range []string{
		"Fecha Retiro,Hora Retiro,Fecha Arribo,Hora Arribo,Estación Retiro,Estación Arribo",
		"data_retirada,hora_retirada,data_devolução,hora_devolução,estação do início,estação do fim",
		"Startdatum,Startzeit,Enddatum,Endzeit,Von,Nach",
	} {
		expect(t, header, header+"\n19/04/2023,08:00,19/04/2023,08:09,4,9\n", plain, namedRide)
	}
}

func TestRepeatedHeadersAreAGuess(t *testing.T) {
	for _, header := range []string{"time,time,lat,lon,lat,lon", "time,time.1,lat,lon,lat.1,lon.1"} {
		warns(t, expect(t, header, header+"\n2023-04-19 08:00,2023-04-19 08:09,48.1,-1.7,48.135,-1.625\n", plain, wholeRide), "stands twice")
	}
}

func TestTimesAreFoundWithoutAHeader(t *testing.T) {
	byPosition := columns("pickup_lat=3", "pickup_lon=4", "dropoff_lat=5", "dropoff_lon=6")
	for _, times := range []string{"1681891200,1681891740", "1681891740000,1681891200000", "2023-04-19 08:09,2023-04-19 08:00"} {
		warns(t, expect(t, times, times+",48.1,-1.7,48.135,-1.625\n", byPosition, wholeRide), "by their values, column")
	}
	warns(t, expect(t, "a header of names", "mista,minne\na,b\n", columns("pickup=1", "dropoff=2"), "mista>minne 0", "a>b 0"), "line 1 was taken as a ride")
	warns(t, expect(t, "a name like a header", "Retiro,Sol\na,b\n", columns("pickup=1", "dropoff=2"), "a>b 0"), "--no-header")
}

func TestValuesCountInTheRanking(t *testing.T) {
	at := func(seconds ...string) (rides []string) {
		for _, s := range seconds {
			rides = append(rides, "1970-01-01 00:00:"+s+" a>b 0")
		}
		return rides
	}
	expect(t, "a price", "VoT,treq,from,to\n0.1,7,a,b\n0.3,5,a,b\n0.2,9,a,b\n", plain, at("05", "07", "09")...)
	expect(t, "a constant", "departure_time,time,from,to\n0,7,a,b\n0,5,a,b\n0,9,a,b\n", plain, at("05", "07", "09")...)
	warns(t, expect(t, "another clock", "treq,tarr,from,to\n5,2023-04-19 08:00,a,b\n", plain, at("05")...), `"tarr" lies years from`)
	expect(t, "a speed", "from,to,km_h,km\na,b,30,2\n", plain, "a>b 2")
	expect(t, "the way driven", "from,to,euclidean_distance,traveled_distance\na,b,3,4\n", plain, "a>b 4")
	warns(t, expect(t, "a close call", "from_stop,from_zone,to_stop,to_zone\na,1,b,2\n", plain, "a>b 0"), `"from_zone" fits as well`)

	const midnight = "2023-04-19 00:00:00"
	sorted := "created_at,start_time,end_time,from,to\n2023-04-18 23:41," + midnight + ",2023-04-19 00:07:10,a,b\n"
	warns(t, expect(t, "midnight", sorted, plain, midnight+" 2023-04-19 00:07:10 a>b 0"))
}

func TestPlacesChooseTheColumns(t *testing.T) {
	const log = "from_station_name,from_station_id,to_station_name,to_station_id\nMill,12.1,Quay,7.05\nQuay,7.05,Mill,12.10\n"
	for places, want := range map[string][]string{
		"name,x,y\nMill,0,0\nQuay,3,4\n":                   {"Mill>Quay 0", "Quay>Mill 0"},
		"id,name,x,y\n12.10,Mill St,0,0\n7.05,Quay,3,4\n":  {"12.10>7.05 0", "7.05>12.10 0"},
		"id,x,y\n12.1,0,0\n12.10,9,9\n7.05,3,4\n007,1,1\n": {"12.1>7.05 0", "7.05>12.10 0"}, // these two are not merged
	} {
		trace := expect(t, places, log, importers.Options{Places: save(t, "places.csv", places)}, want...)
		warns(t, trace)
		if got := trace.Columns[len(trace.Columns)-3]; got.Role != "places_id" || !strings.HasPrefix(places, got.Header) {
			t.Errorf("%q: the summary has %v", places, trace.Columns)
		}
	}
	expect(t, "zones over coordinates", "pu,do,pu_x,pu_y,do_x,do_y\n4,9,1,2,3,4\n", importers.Options{Places: save(t, "p.csv", "id,x,y\n4,0,0\n9,1,1\n")}, "4>9 0")
}

func TestDurations(t *testing.T) {
	for header, cells := range map[string][]string{
		"trav_time": {"00:09:00", "0:09:00.0", "0 days 00:09:00", "PT9M", "9min"}, "Dauer (min)": {"9", "9:00"}, "duration_h": {"0.15"}, "Total duration": {"0h 9m 0sec."},
	} {
		for _, cell := range cells {
			warns(t, expect(t, cell, "start_time,from,to,"+header+"\n2023-04-19 08:00,4,9,"+cell+"\n", plain, namedRide))
		}
	}
	warns(t, expect(t, "two fields", "start_time,from,to,duration\n2023-04-19 08:00,4,9,0:09\n", plain, namedRide), "hours and minutes")
	const bare = "start_time,from,to,duration\n2023-04-19 08:00,4,9,540\n"
	warns(t, expect(t, "no unit", bare, plain, "2023-04-19 08:00:00 4>9 0"), "has no unit")
	warns(t, expect(t, "named", bare, columns("duration=duration"), namedRide), "read as seconds")
	expect(t, "past 24:00", "dep_time,arr_time,from,to\n24:40:00,25:02:00,a,b\n23:50:00,24:05:00,a,b\n", plain,
		"1970-01-01 23:50:00 1970-01-02 00:05:00 a>b 0", "1970-01-02 00:40:00 1970-01-02 01:02:00 a>b 0")
	expect(t, "a service day", "date,start_time,from,to\n2023-04-19,25:10,a,b\n", plain, "2023-04-20 01:10:00 a>b 0")

	for _, unit := range []string{"trip_seconds\n%,540\n", "tripduration\n%,540\n", "duration\n%,9\n"} {
		log := "start_time,end_time,from,to," + strings.Replace(unit, "%", "2023-04-19 08:00,2023-04-19 08:15,4,9", 1) + "2023-04-19 09:00,2023-04-19 09:15,4,9,\n"
		warns(t, expect(t, unit, log, plain, namedRide, "2023-04-19 09:00:00 2023-04-19 09:15:00 4>9 0"), "rounded to 15 minutes")
	}
	expect(t, "exact times", "start_time,end_time,from,to,trip_seconds\n2023-04-19 08:00,2023-04-19 08:09,4,9,500\n", plain, namedRide)
}

func TestColumnsOfSideFiles(t *testing.T) {
	for content, want := range map[string]string{
		"source,target,weight,length\n1,2,30,500\n":                            "from=source, to=target, distance=length",
		"link_id,from_node_id,to_node_id,speed_km_h,length_km\n7,1,2,50,0.5\n": "from=from_node_id, to=to_node_id, distance=length_km",
		"from_x,from_name,from_id,to_x,to_name,to_id,dist\n0,a,1,0,b,2,500\n":  "from=from_id, to=to_id, distance=dist",
		"Länge;Von;Nach\n500;1;2\n":                                            "from=Von, to=Nach, distance=Länge",
		"node1,node2,travel_time,length\n1,2,9,500\n":                          "from=node1, to=node2, distance=length",
		"1 2 500\n": "from=column 1, to=column 2, distance=column 3",
	} {
		var side importers.SideFiles
		roads, err := side.Roads(t.Context(), save(t, "roads", content))
		if err != nil || roads.Edges[0].Metres != 500 || roads.Nodes[1].Name != "2" || !strings.HasSuffix(side.Chosen[0], want) || side.Warnings != nil {
			t.Errorf("%q: got %+v, %v, %+v", content, roads, err, side)
		}
	}
	for content, want := range map[string]string{"u,v,length,dist\n1,2,5,6\n": "fits as well", "u,v,weight\n1,2,30\n": "was read as metres"} {
		var side importers.SideFiles
		must(side.Roads(t.Context(), save(t, "roads", content)))
		if err := side.FitRoads(&replay.Trace{}); err != nil || !strings.Contains(strings.Join(side.Warnings, ""), want) {
			t.Errorf("%q: got the warnings %q, want %q", content, side.Warnings, want)
		}
	}
	for content, want := range map[string]string{
		"L,P,Q,c0\n0,1,2,1000\n": "no header", "P,Q,R\n1,2,3\n": "if this is a header", "from,to,speed_kmh\n1,2,50\n": `no "distance" column`,
	} {
		if _, err := importers.ReadRoads(t.Context(), save(t, "roads", content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
	for _, content := range []string{
		"node,parent,weight\n0,-1,0\n1,0,2\n", "node,parent,weight\n0,0,\n1,0,2\n", "node,parent,weight\n-1,,0\n1,-1,2\n",
		"id,name,parent,cost,weight\n7,r,,0,0\n8,a,r,9,2\n",
	} {
		if tree, err := importers.ReadTree(t.Context(), save(t, "tree", content)); err != nil || tree.Parents[0] != -1 || tree.Parents[1] != 0 || tree.Weights[1] != 2 {
			t.Errorf("%q: got %+v, %v", content, tree, err)
		}
	}
}

func TestAMarkOnOneEndAlone(t *testing.T) {
	for _, header := range []string{"Time,ETime,Lat,Lng,ELat,ELng", "STime,Time,SLat,SLng,Lat,Lng", "time,e_time,lat,lon,e_lat,e_lon"} {
		expect(t, header, header+"\n2023-04-19 08:00,2023-04-19 08:09,48.1,-1.7,48.135,-1.625\n", plain, wholeRide)
	}
}

func TestStationNamesBesidePositions(t *testing.T) {
	const log = "start_station_id,start_station_name,end_station_name,pickup_address,start_lat,start_lon,end_lat,end_lon\n" +
		"JC1,Quay,Mill,1 High St,48.1,-1.7,48.2,-1.6\nJC2,Mill,,2 High St,48.2,-1.6,48.3,-1.5\n"
	trace, bare := must(load(t, log, plain)), must(load(t, log, columns("pickup_name=none", "dropoff_name=none")))
	want := &replay.Stations{Names: []string{"Quay", "Mill"}, Ends: []int32{0, 1, 1, replay.NoStation}}
	if !reflect.DeepEqual(trace.Stations, want) || bare.Stations != nil || trace.Digest != bare.Digest {
		t.Errorf("got %+v, and without them %+v", trace.Stations, bare.Stations)
	}
}

func TestPositionsOfFleetPy(t *testing.T) {
	expect(t, "on nodes and on roads", "start,end,rq\n12;-1;-1,7;8;0.25,0\n7;8;0.75,12;-1;-1,1\n", plain, "12>7 0", "8>12 0")
}
