package convert

import (
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var (
	addrs, addrPorts = newSubject(Addr()), newSubject(AddrPort())
	prefixes, ips    = newSubject(Prefix()), newSubject(IP())

	// A zone runs to the end of the text, unless the text opens with a bracket.
	plainZone = regexp.MustCompile(`\A(?:[^%]*|[^%[]*%\w+(?:[-.]\w+)*|\[[^%]*%\w+(?:[-.]\w+)*\]:\d+)\z`)
)

func checkAddress[T any](t *testing.T, s subject[T], text string, std func(string) (T, error)) {
	t.Helper()
	got, err := s.read(t, text)
	want, wantErr := std(text)
	if (err == nil) != (wantErr == nil) || err == nil && fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("%T %q = %v, %v; want %v, %v", got, text, got, err, want, wantErr)
	}
	valid := err == nil && plainZone.MatchString(text)
	if s.whole.MatchString(text) != valid && (valid || err != nil) || valid && s.prefix.FindString(text+" x") != text {
		t.Fatalf("%T %q: valid is %v, but the pattern takes %q", got, text, valid, s.prefix.FindString(text))
	}
}

func checkAddresses(t *testing.T, text string) {
	t.Helper()
	checkAddress(t, addrs, text, netip.ParseAddr)
	checkAddress(t, addrPorts, text, netip.ParseAddrPort)
	checkAddress(t, prefixes, text, netip.ParsePrefix)
	checkAddress(t, ips, text, func(s string) (net.IP, error) {
		if ip := net.ParseIP(s); ip != nil {
			return ip, nil
		}
		return nil, strconv.ErrSyntax
	})
}

func TestAddressesAgreeWithNetip(t *testing.T) {
	groups := func(n int) []string { return strings.Fields(strings.Repeat("a1 ", n)) }
	texts := []string{"::ffff:192.0.2.9", "fe80::1%eth0", "fe80::1%eth0.100"}
	for left := range 10 {
		for right := range 10 - left {
			for _, last := range [][]string{nil, {"1.2.3.255"}} {
				before, after := strings.Join(groups(left), ":"), strings.Join(append(groups(right), last...), ":")
				texts = append(texts, before+"::"+after, before+":"+after)
			}
		}
	}
	for n := range 300 {
		texts = append(texts, fmt.Sprintf("%d.0.10.%[1]d", n))
	}
	r := seeded()
	for _, text := range texts {
		checkAddresses(t, text)
		for range 5 {
			port, bits := ":"+strconv.Itoa(pick(r, r.IntN(70000), 65500+r.IntN(50))), "/"+strconv.Itoa(r.IntN(140))
			for _, longer := range []string{text, text + port, "[" + text + "]" + port, text + bits} {
				checkAddresses(t, mutate(r, longer, "0156fF:.%"))
			}
		}
	}
}

func FuzzAddr(f *testing.F) {
	for _, seed := range []string{"192.0.2.1", "::ffff:192.0.2.9", "[fe80::1%eth0]:080", "1:2:3:4:5:6:7::/64", "192.0.2.1:65535", "::1%eth0]:80"} {
		f.Add(seed)
	}
	f.Fuzz(checkAddresses)
}

func TestValuesWithoutText(t *testing.T) {
	for i, err := range []error{
		errorOf(Addr().Append(nil, netip.Addr{})),
		errorOf(AddrPort().Append(nil, netip.AddrPort{})),
		errorOf(Prefix().Append(nil, netip.Prefix{})),
		errorOf(IP().Append(nil, nil)),
		errorOf(URL().Append(nil, nil)),
		errorOf(URL().Append(nil, &url.URL{Path: "/", RawQuery: "a#b"})),
		errorOf(must(BigInt("")).Append(nil, nil)),
	} {
		if err == nil {
			t.Errorf("case %d: no error", i)
		}
	}
}

func TestURL(t *testing.T) {
	u, err := newSubject(URL()).read(t, "https://example.com/a%20b?q=1#top")
	if err != nil || u.Host != "example.com" || u.Path != "/a b" {
		t.Errorf("got %v, %v", u, err)
	}
}
