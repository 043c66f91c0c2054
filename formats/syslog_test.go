package formats_test

import (
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

func TestSyslog5424(t *testing.T) {
	const head = `<13>1 2024-03-05T10:00:00+00:00 web1 shop - - `
	checkReadings(t, "syslog-5424", []reading{
		{`<0>1 - - - - - -`, `{"priority":0,"version":1,"time":null,"host":null,"app":null,"proc_id":null,"msg_id":null,"structured_data":null,"message":""}`},
		{`<191>1 - -h a web.1 ID - - x`, `{"priority":191,"host":"-h","app":"a","proc_id":"web.1","msg_id":"ID","message":"- x"}`},
		{head + `[x@32473 k="a\]b"]`, `{"time":"2024-03-05T10:00:00Z","structured_data":[{"id":"x@32473","params":[{"name":"k","value":"a]b"}]}]}`},
		{head + `[x@32473 k="" j="1"]`, `{"structured_data":[{"id":"x@32473","params":[{"name":"k","value":""},{"name":"j","value":"1"}]}]}`},
		{head + `[x@32473 k="1"] job [7] done`, `{"message":"job [7] done"}`},
		{head + `[a][b k="C:\new" k="\"\\"] [c]`,
			`{"structured_data":[{"id":"a"},{"id":"b","params":[{"name":"k","value":"C:\\new"},{"name":"k","value":"\"\\"}]}],"message":"[c]"}`},
		{head + "- \ufeffcafé\nau lait", `{"message":"café\nau lait"}`},
	})
	checkRefused(t, "syslog-5424", `<192>1 - - - - - -`, `<13>1 - - - - -`, head+`[x k="1"`, head+`[x k=1]`, head+`no data`)
}

func TestSyslog3164(t *testing.T) {
	const at = `Mar  5 10:00:00 `
	checkReadings(t, "syslog-3164", []reading{
		{at + `host  {"a":"b"}`, `{"priority":null,"host":"host","app":null,"message":"{\"a\":\"b\"}"}`},
		{at + `host {"a": "b"}`, `{"app":null,"message":"{\"a\": \"b\"}"}`},
		{`<0>Dec 31 23:59:59 ::1 kernel[0]:   indented`, `{"priority":0,"time":"2024-12-31T23:59:59Z","host":"::1","app":"kernel","pid":0,"message":"  indented"}`},
		{`<13>` + at + `postfix/smtp[7]: to: a`, `{"host":null,"app":"postfix/smtp","pid":7,"message":"to: a"}`},
		{`<13>` + at + `su: ok`, `{"host":null,"app":"su","pid":null,"message":"ok"}`},
		{at + `host last message repeated: 3 times`, `{"app":null,"message":"last message repeated: 3 times"}`},
		{at + `host http://example.com/ is down`, `{"app":null,"message":"http://example.com/ is down"}`},
		{at + `host Print Queue[7]: idle`, `{"app":"Print Queue","pid":7,"message":"idle"}`},
		{at + `host init[1] (job): ended`, `{"app":"init","pid":1,"message":"(job): ended"}`},
		{at + `host app[web.1]: up`, `{"app":null,"message":"app[web.1]: up"}`},
		{`<13>` + at + `su:not ok`, `{"host":null,"app":null,"message":"su:not ok"}`},
		{at + `2001:db8:: su: ok`, `{"host":"2001:db8::","app":"su"}`},
		{at + `fe80::1%eth0 su: ok`, `{"host":"fe80::1%eth0","app":"su"}`},
		{at + `sw1 83: Mar  5 10:00:00: %SYS-5-UP: x`, `{"host":"sw1","app":null,"message":"83: Mar  5 10:00:00: %SYS-5-UP: x"}`},
		{at + `host 3proxy[7]: x`, `{"host":"host","app":"3proxy","pid":7}`},
		{at + `host`, `{"host":"host","message":""}`},
		{`2024-03-05T10:00:00.25+01:00 host cron:`, `{"time":"2024-03-05T10:00:00.25+01:00","app":"cron","message":""}`},
		{`2024-03-05T10:00:00+0100 host cron: a`, `{"time":"2024-03-05T10:00:00+01:00"}`},
	})
}

func TestSyslogInventsNoHost(t *testing.T) {
	const at, iso = `Mar  5 10:00:00 `, `2024-03-05T10:00:00.1Z `
	checkReadings(t, "syslog-3164", []reading{
		{at + `2017 sw1 app: x`, `{"time":"2017-03-05T10:00:00Z","host":"sw1","app":"app","message":"x"}`},
		{at + `UTC 2017 web1 su[7]: x`, `{"time":"2017-03-05T10:00:00Z","host":"web1","app":"su","pid":7}`},
		{`Mar  5 10:00:00.452 GMT db1 postgres[41]: x`, `{"time":"2024-03-05T10:00:00.452Z","host":"db1","app":"postgres","pid":41}`},
		{at + `+0100 db1 su: x`, `{"time":"2024-03-05T10:00:00+01:00","host":"db1","app":"su"}`},
		{at + `+01:00 db1 su: x`, `{"time":"2024-03-05T10:00:00+01:00","host":"db1","app":"su"}`},
		{`2017 Mar  5 10:00:00 sw1 app: x`, `{"time":"2017-03-05T10:00:00Z","host":"sw1"}`},
		{`Mar 05 10:00:00 sogod [268]: x`, `{"host":null,"app":"sogod","pid":268,"message":"x"}`},
		{at + `mx1 sogod [268]: x`, `{"host":"mx1","app":"sogod","pid":268,"message":"x"}`},
		{at + `last message repeated 2 times`, `{"host":null,"app":null,"message":"last message repeated 2 times"}`},
		{at + `--- last message repeated 1 time ---`, `{"host":null,"message":"--- last message repeated 1 time ---"}`},
		{at + `-- MARK --`, `{"host":null,"message":"-- MARK --"}`},
		{`<13>` + at + `INFO app[7]: x`, `{"host":null,"app":null,"message":"INFO app[7]: x"}`},
		{`<13>` + at + `12 x`, `{"host":null,"message":"12 x"}`},
		{`<13>` + at + `level=info msg=x`, `{"host":null,"message":"level=info msg=x"}`},
		{`<13>` + iso + `esx1 info vpxd[4]: x`, `{"host":"esx1","app":null,"message":"info vpxd[4]: x"}`},
		// These only look like a zone, a level, a year or a number.
		{at + `NAS su: x`, `{"host":"NAS","app":"su"}`},
		{at + `CETUS su: x`, `{"host":"CETUS","app":"su"}`},
		{at + `info1 error: x`, `{"host":"info1","app":"error"}`},
		{at + `2017a su: x`, `{"time":"2024-03-05T10:00:00Z","host":"2017a"}`},
		{at + `123456789012 su: x`, `{"host":"123456789012"}`},
		{at + `(none) su: x`, `{"host":"(none)","app":"su"}`},
	})
	// Such lines have nothing of syslog's but the time, so they are no evidence to detect it by.
	for _, text := range []string{`12 [Warning] x`, `info vpxd[4] x`, `Listening on :8080`, `[main] x`} {
		checkValues(t, "syslog-3164", []reading{{iso + text, `{"host":null,"app":null,"message":"` + text + `"}`}})
	}
	checkReadings(t, "syslog-3164", []reading{
		{iso + `Diskstation su[7]: x`, `{"host":"Diskstation","app":"su"}`},
		{iso + `web1 last message repeated 2 times`, `{"host":"web1","app":null}`},
		{`<13>` + iso + `Router link down`, `{"host":"Router","message":"link down"}`},
		{iso + `su[7]: x`, `{"host":null,"app":"su"}`},
	})
}

func TestSyslogHonoursOrRefusesAZone(t *testing.T) {
	const line = `Mar  5 10:00:00.452 CET db1 postgres[41]: x`
	if v, err := named("syslog-3164").Parse(line); err == nil {
		t.Errorf("with no location the line reads as %+v", v)
	}
	v, err := tyre.Must(tyre.Compile[formats.Syslog3164](newYear, location(t, "Europe/Berlin"))).Parse(line)
	if err != nil || v.Time.UTC().Format("15:04:05.000") != "09:00:00.452" || v.Host != "db1" || v.App != "postgres" {
		t.Errorf("got %+v, %v", v, err)
	}
}

func TestSyslogOfDevicesAndStreams(t *testing.T) {
	checkReadings(t, "syslog-3164", []reading{
		{`<166>Mar 05 2024 10:00:00 fw1 : %ASA-6-302013: x`, `{"priority":166,"time":"2024-03-05T10:00:00Z","host":"fw1","app":null,"message":"%ASA-6-302013: x"}`},
		{`Mar 05 2019 10:00:00: %ASA-6-302013: x`, `{"time":"2019-03-05T10:00:00Z","host":null,"message":"%ASA-6-302013: x"}`},
		{`Mar 05 2019 10:00:00 fw1 CiscoASA[9]: %ASA-6-302013: x`, `{"host":"fw1","app":"CiscoASA","pid":9}`},
		{`<189>83: *Mar  5 10:00:00.663: %SYS-5-CONFIG_I: x`, `{"time":"2024-03-05T10:00:00.663Z","host":null,"app":null,"message":"%SYS-5-CONFIG_I: x"}`},
		{`<189>83: 000082: .Mar  5 2019 10:00:00.663 UTC: %SYS-5-CONFIG_I: x`, `{"time":"2019-03-05T10:00:00.663Z","host":null}`},
		{`<189>83: Mar  5 10:00:00 UTC: %SYS-5-CONFIG_I: x`, `{"host":null,"app":null,"message":"%SYS-5-CONFIG_I: x"}`},
		{`<189>83: sw1: *Mar  5 10:00:00.663: %SYS-5-CONFIG_I: x`, `{"host":"sw1","message":"%SYS-5-CONFIG_I: x"}`},
		{`<189>: 2019 Mar  5 10:00:00 UTC: %ETHPORT-5-IF_UP: x`, `{"time":"2019-03-05T10:00:00Z","host":null,"message":"%ETHPORT-5-IF_UP: x"}`},
		{`37 <13>Mar  5 10:00:00 web1 app: started`, `{"priority":13,"host":"web1","app":"app","message":"started"}`},
	})
	checkReadings(t, "syslog-5424", []reading{{`19 <13>1 - - - - - - x`, `{"priority":13,"message":"x"}`}})
}

func TestSyslogFacility(t *testing.T) {
	const at = `Mar  5 10:00:00 `
	readings := []reading{
		{at + `<mail.notice> mx1 sm-mta[27]: x`, `{"host":"mx1","app":"sm-mta","pid":27,"message":"x"}`},
		{at + `mx1 <mail.notice> sm-mta[27]: x`, `{"host":"mx1","app":"sm-mta","pid":27,"message":"x"}`},
		{at + `gw authpriv.warn dropbear[41]: x`, `{"host":"gw","app":"dropbear","pid":41,"message":"x"}`},
		{at + `local0.err su: x`, `{"host":null,"app":"su","message":"x"}`},
	}
	checkValues(t, "syslog-3164", readings)
	checkReadings(t, "syslog-facility", append(readings,
		reading{at + `h1 auth|security:err|error sshd[7]: x`, `{"host":"h1","facility":"auth","level":"err","app":"sshd","pid":7}`},
		reading{at + `lb1 warning tmm[12]: x`, `{"host":"lb1","facility":null,"level":"warning","app":"tmm","pid":12,"message":"x"}`},
		reading{`Tue Mar  5 10:00:00 2019 daemon.info dnsmasq[1]: x`, `{"time":"2019-03-05T10:00:00Z","host":null,"facility":"daemon","level":"info","app":"dnsmasq"}`}))
}
