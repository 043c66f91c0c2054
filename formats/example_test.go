package formats_test

import (
	"encoding/json"
	"fmt"
	"log"
	"net/netip"
	"strings"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

func Example() {
	const line = `192.0.2.7 - ana [05/Mar/2024:10:00:00 +0100] "GET /cart HTTP/1.1" 304 - "-" "curl/8.5.0"`
	var entry formats.ApacheCombined
	if err := tyre.Unmarshal(line, &entry); err != nil {
		log.Fatal(err)
	}
	fmt.Println(entry.Time.UTC(), entry.User, entry.Request.Target, entry.Status, entry.Bytes)
	// Output: 2024-03-05 09:00:00 +0000 UTC ana /cart 304 <nil>
}

// Columns of your own arrive in Extra, which a second format can take apart.
// These are nginx's $upstream_addr, $upstream_response_time and $upstream_status.
func ExampleApacheCombined_extra() {
	type Upstreams struct {
		Addrs    []netip.AddrPort `tyre:"{}(, {})* "`
		Times    []time.Duration  `tyre:"{:s}(, {:s})* "`
		Statuses []int            `tyre:"{}(, {})*"`
	}
	const line = `192.0.2.7 - - [05/Mar/2024:10:00:00 +0100] "GET / HTTP/1.1" 200 5 "-" "curl" ` +
		`192.0.2.1:80, 192.0.2.2:80 0.1, 0.2 502, 200`
	var entry formats.ApacheCombined
	if err := tyre.Unmarshal(line, &entry); err != nil {
		log.Fatal(err)
	}
	var upstreams Upstreams
	if err := tyre.Unmarshal(entry.Extra, &upstreams); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", upstreams)
	// Output: {Addrs:[192.0.2.1:80 192.0.2.2:80] Times:[100ms 200ms] Statuses:[502 200]}
}

func ExampleNewRegistry() {
	registry, err := formats.NewRegistry()
	if err != nil {
		log.Fatal(err)
	}
	lines := []string{
		`2024-03-05T10:00:00Z stdout F ready`,
		`2024-03-05T10:00:01Z stderr F disk is full`,
		`level=warn msg="disk is full"`,
	}
	fmt.Println(registry.Detect(lines))

	all := tyre.Must(registry.Format())
	for _, line := range lines[1:] {
		record, err := all.Parse(line)
		if err != nil {
			log.Fatal(err)
		}
		text, _ := json.Marshal(record.Value)
		fmt.Printf("%s %s\n", record.Name, text)
	}
	// Output:
	// cri true
	// cri {"time":"2024-03-05T10:00:01Z","stream":"stderr","partial":false,"message":"disk is full"}
	// logfmt {"level":"warn","msg":"disk is full"}
}

func ExampleInfo_Compile() {
	info, ok := formats.Lookup("python")
	if !ok {
		log.Fatal("no such format")
	}
	record, err := tyre.Must(info.Compile()).Parse("WARNING:shop.cart:stock is low")
	fmt.Println(record.(formats.Python).Logger, err)
	// Output: shop.cart <nil>
}

func ExampleList() {
	for _, info := range formats.List() {
		if info.Multiline {
			fmt.Println(info.Name)
		}
	}
	// Output:
	// klog
	// go-log
	// tomcat
	// cassandra
	// mysql-error
	// postgresql
	// zookeeper
	// log4j
	// log4j-nologger
	// python
}

func ExampleLog4j() {
	input := strings.NewReader(`2024-03-05 10:00:00,250 [main] ERROR shop.Cart - checkout failed
java.lang.IllegalStateException: empty
	at shop.Cart.total(Cart.java:41)
2024-03-05 10:00:01,000 [main] INFO  shop.Main - stopping
`)
	format := tyre.Must(tyre.Compile[formats.Log4j]())
	for record, err := range format.NewDecoder(input, tyre.Multiline()).All() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %s %q\n", record.Level, record.Message, record.StackTrace)
	}
	// Output:
	// ERROR checkout failed "java.lang.IllegalStateException: empty\n\tat shop.Cart.total(Cart.java:41)"
	// INFO stopping ""
}

func ExampleSyslog5424() {
	var m formats.Syslog5424
	if err := tyre.Unmarshal(`<165>1 - web1 shop - - [cart@32473 items="3" note="[gift\]"] placed`, &m); err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Priority.Facility(), m.Priority.Severity(), m.StructuredData, m.Message)
	// Output: 20 5 [{cart@32473 [{items 3} {note [gift]}]}] placed
}

func ExampleLogfmt_Lookup() {
	var line formats.Logfmt
	if err := tyre.Unmarshal(`level=info msg="order placed" items=3`, &line); err != nil {
		log.Fatal(err)
	}
	fmt.Println(line.Lookup("msg"))
	// Output: order placed true
}
