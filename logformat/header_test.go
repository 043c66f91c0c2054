package logformat_test

import (
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre/logformat"
)

func TestW3CLines(t *testing.T) {
	const (
		iis        = "#Software: Microsoft Internet Information Services 10.0\r\n#Fields: date time c-ip cs(User-Agent) sc-status time-taken\r\n"
		cloudFront = "#Version: 1.0\n#Fields: date time x-edge-location cs(Referer) time-taken"
	)
	checkLines(t, logformat.W3C, []lineCase{
		{iis, `2024-03-05 10:00:00 fe80::1%4 a+"b" 200 18 `, `c_ip=fe80::1%4 cs_user_agent="a+\"b\"" sc_status=200 time=2024-03-05T10:00:00Z time_taken=18ms`},
		{strings.ReplaceAll(iis, "t I", "t\u00a0I"), `2024-03-05 10:00:00 - - - 18`, `time=2024-03-05T10:00:00Z time_taken=18ms`},
		{iis, `2024-03-05 10:00:00 - - - -`, `time=2024-03-05T10:00:00Z`},
		{iis, `2024-03-05 10:00:00 ::1 a b 200 18`, ``},
		{cloudFront, "2024-03-05\t10:00:00\tLHR3\ta b%20c\t0.018", `cs_referer="a b%20c" time=2024-03-05T10:00:00Z time_taken=18ms x_edge_location="LHR3"`},
		{"time cs(User-Agent) date time-taken", `10:00:00 "a b" 2024-03-05 18`, `cs_user_agent="a b" date=2024-03-05T00:00:00Z time="10:00:00" time_taken=18`},
		{"#Fields: a\tb\n#Fields: date\ttime\tb", "2024-03-05\t10:00:00\tx y", `b="x y" time=2024-03-05T10:00:00Z`},

		{"c-ip\tcs(User-Agent)", "192.0.2.7\t" + `"a ""b"" c"`, `c_ip=192.0.2.7 cs_user_agent="a \"b\" c"`},
		{"c-ip cs(User-Agent) x", `192.0.2.7 "a ""b"" c" """"`, `c_ip=192.0.2.7 cs_user_agent="a \"b\" c" x="\""`},
		{"c-ip sc-status", `192.0.2.7  200`, `c_ip=192.0.2.7 sc_status=200`},
		{"a b", "x\t\ty", ``},
		{iis, `2024-03-05 10:00:00  ::1  "a"  200  18`, `c_ip=::1 cs_user_agent="\"a\"" sc_status=200 time=2024-03-05T10:00:00Z time_taken=18ms`},
		{"#Software: IIS Advanced Logging Module\n#Fields: cs(User-Agent) sc-status sc-substatus", `"Mozilla/5.0 (X11)" 200 0`,
			`cs_user_agent="Mozilla/5.0 (X11)" sc_status=200 sc_substatus=0`},
		{"date time c-ip sc-status bytes", `"2024-03-05" "10:00:00" "192.0.2.7" "200" "-"`, `c_ip=192.0.2.7 sc_status=200 time=2024-03-05T10:00:00Z`},
		{"date time sc-status", `2024-03-05 10:00 200`, `sc_status=200 time=2024-03-05T10:00:00Z`},
		{"c-ip s-ip sc-status", `192.0.2.7:5123 [::1]:80 200`, `c_ip=192.0.2.7 s_ip=::1 sc_status=200`},
	})
	for header, want := range map[string]*time.Location{iis: time.UTC, "#Time Format: Local\n#Fields: date time": nil} {
		if got, err := logformat.W3C(header); err != nil || got.Location != want {
			t.Errorf("%s: got the location %v, %v", header, got.Location, err)
		}
	}
	checkRefusals(t, logformat.W3C, map[string]string{
		"#Version: 1.0":            "W3C format: the header has no #Fields line",
		"#Fields: date-time,event": "the file is CSV",
	})
}

// A column whose type the header does not tell can still fill a field of another type than string.
func TestW3CTypedField(t *testing.T) {
	type counted struct{ XCount *int }
	for _, line := range []string{`7`, `"7"`} {
		if got := decodeAll[counted](t, logformat.W3C, "x-count", line); *got[0].XCount != 7 {
			t.Errorf("%s: got %d", line, *got[0].XCount)
		}
	}
}

func TestZeekLines(t *testing.T) {
	tabs := strings.NewReplacer(" ", "\t").Replace
	header := "#separator \\x09\n" + tabs("#fields ts id.orig_h id.orig_p took ok note TTLs names\n#types time addr port interval bool string vector[interval] set[string]\n")
	checkLines(t, logformat.Zeek, []lineCase{
		{header, tabs(`1709632800.250000 ::1 53 0.001500 T a\x09b,\\c 60.0,0.5 x\x2cy,z`),
			`TTLs=[1m0s 500ms] id_orig_h=::1 id_orig_p=53 names=[x,y z] note="a\tb,\\c" ok=true took=1.5ms ts=2024-03-05T10:00:00.25Z`},
		{header, tabs(`- - - - F (empty) - (empty)`), `note="" ok=false`},
		{header, tabs(`- - - - - \x2d - -`), `note="-"`},
		{header, tabs(`- - - - - a b - -`), ``},
		{"#separator |\n#set_separator|;\n#unset_field|NULL\n#fields|a|b|c\n#types|string|count|set[double]", `-|NULL|1.5;2`, `a="-" c=[1.5 2]`},
		{tabs("#fields a\n#types vector[double]"), `2.0,inf,-inf,nan,1e-07`, `a=[2 +Inf -Inf NaN 1e-07]`},
		{tabs("#fields a b\n#types time time"), tabs(`2.385642157e+09 2.38564215725e+09`), `a=2045-08-06T14:22:37Z b=2045-08-06T14:22:37.25Z`},
		{tabs("#fields a\n#types time"), `3e+09`, `a=2065-01-24T05:20:00Z`},
		{tabs("#fields a\n#types time"), `3e+99`, ``},
	})
	checkRefusals(t, logformat.Zeek, map[string]string{
		tabs("#fields a"):                  "Zeek format: the header needs a #fields and a #types line",
		tabs("#fields a b\n#types count"):  "#fields has 2 columns and #types has 1",
		tabs("#fields a\n#types set[foo]"): `the type "set[foo]" of "a" is not supported`,
		"#separator ab":                    "each must be one character",
	})
}
