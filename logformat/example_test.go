package logformat_test

import (
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/logformat"
)

func ExampleNginx() {
	t, err := logformat.Nginx(`log_format timed '"$request" $status $upstream_response_time';`)
	if err != nil {
		log.Fatal(err)
	}
	type Access struct {
		Request              string `default:""`
		Status               int
		UpstreamResponseTime []*time.Duration
	}
	f := tyre.Must(tyre.Literal[Access](t.Pattern))
	fmt.Println(f.Parse(`"GET /cart HTTP/1.1" 200 -, 0.012`))
	// Output: {GET /cart HTTP/1.1 200 [<nil> 12ms]} <nil>
}

func ExampleNginxWarnings() {
	fmt.Println(logformat.NginxWarnings(`$uri $status $http_user_agent`))
	fmt.Println(logformat.NginxWarnings(`$uri $status "$http_user_agent"`))
	// Output:
	// [$uri and $http_user_agent can both hold the " " between them, so a line can be cut in the wrong place: log them in quotes]
	// []
}

func ExampleApache() {
	t, err := logformat.Apache(`LogFormat "%a \"%r\" %>s %b %D" timed`)
	fmt.Println(t.Pattern, err)
	// Output: ({client_ip:ip}|unix:\S*?) "(-|{request:escaped})" (-|{status:int}) (-|{bytes:int}) {duration:us} <nil>
}

func ExampleLog4j() {
	t, err := logformat.Log4j(`%d [%t] %-5p %c - %m%n`)
	if err != nil {
		log.Fatal(err)
	}
	const input = `2024-03-05 10:00:00,250 [main] ERROR shop.Cart - order lost
java.io.IOException: disk full
	at shop.Cart.save(Cart.java:41)
`
	f := tyre.Must(tyre.Literal[map[string]any](t.Pattern, tyre.Location(t.Location)))
	for event, err := range f.NewDecoder(strings.NewReader(input), tyre.RecordStart(t.RecordStart)).All() {
		fmt.Printf("%s: %s: %.19s %v\n", event["level"], event["message"], event["stack_trace"], err)
	}
	// Output: ERROR: order lost: java.io.IOException <nil>
}

func ExampleW3C() {
	t, err := logformat.W3C("#Fields: date time cs-uri-stem sc-substatus time-taken")
	fmt.Println(t.Pattern, err)
	// Output: {time:2006-01-02 15:04:05} +(-|{cs_uri_stem:word}) +(-|{sc_substatus:int}) +(-|{time_taken:ms}) * <nil>
}

func ExampleZeek() {
	t, err := logformat.Zeek("#fields\tts\tid.orig_h\n#types\ttime\taddr")
	fmt.Println(t.Pattern, err)
	// Output: (-|{ts:unix}|(?<ts:unix>\d(\.\d+)?e\+\d\d))\t(-|{id_orig_h:ip}) <nil>
}
