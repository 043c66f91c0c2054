package grok_test

import (
	"fmt"
	"net/netip"
	"strings"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/grok"
)

func ExampleCompile() {
	type Request struct {
		Time   time.Time
		Client netip.Addr
		Path   string
		Took   time.Duration
	}
	requests := tyre.Must(grok.Compile[Request](`%{TIMESTAMP_ISO8601:time} %{IP:client} GET %{URIPATH:path} %{NUMBER:took:ms}ms`))

	fmt.Println(requests.Parse("web1: 2024-03-01 09:30:15,250 10.0.0.254 GET /index.html 12.5ms"))
	_, err := requests.Parse("web1: 2024-03-01 09:30:16,000 10.0.0.254 GET /index.html slow")
	fmt.Println(err)
	// Output:
	// {2024-03-01 09:30:15.25 +0000 UTC 10.0.0.254 /index.html 12.5ms} <nil>
	// tyre: Request.Took: expected `.`, a sign or a digit at byte 57, found "slow"
}

func ExampleCompile_map() {
	syslog := tyre.Must(grok.Compile[map[string]any](`%{SYSLOGLINE}`))

	event, _ := syslog.Parse("Mar  1 09:30:15 web1 sshd[4321]: session opened")
	fmt.Println(event["process"], event["message"])
	// Output: map[name:sshd pid:4321] session opened
}

func ExampleFirstOf() {
	type Login struct {
		User   string
		Reason string
		Port   *int
	}
	logins := tyre.Must(grok.FirstOf[Login]([]string{
		`Accepted \w+ for %{USER:user} from %{IP} port %{INT:port}`,
		`User %{USER:user} not allowed because %{GREEDYDATA:reason}`,
	}))

	const log = "sshd: Accepted password for ann from 10.0.0.7 port 50022\nsshd: User bob not allowed because account is locked\n"
	for login, err := range logins.NewDecoder(strings.NewReader(log)).All() {
		fmt.Printf("%s %q %t %v\n", login.User, login.Reason, login.Port != nil, err)
	}
	// Output:
	// ann "" true <nil>
	// bob "account is locked" false <nil>
}

func ExampleDefinitions() {
	const postfix = `
# Queue IDs are hexadecimal.
QUEUE_ID [0-9A-F]{10,11}
REMOVED  %{QUEUE_ID:id}: removed`
	removals := tyre.Must(grok.Compile[map[string]string](`%{REMOVED}`, grok.Definitions(postfix)))

	fmt.Println(removals.Parse("postfix/qmgr[812]: BEF25A72965: removed"))
	// Output: map[id:BEF25A72965] <nil>
}

func ExampleFiles() {
	orders := tyre.Must(grok.Compile[map[string]any](`%{ORDER}`, grok.Files("testdata/patterns")))

	fmt.Println(orders.Parse("order SKU-0042 x3"))
	// Output: map[count:3 sku:SKU-0042] <nil>
}
