package infer_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/infer"
	"github.com/tyre/tyre/internal/testing/scale"
)

// A template writes the lines of a log. Within «», T: comes before a layout of
// the time, t: before one of another time, L: before the levels, and nothing
// before other choices, which ¦ divides. «#» is a number, and «M» the message.
type template string

type writtenLine struct {
	text, level, message string
	time                 time.Time
}

// messages begin in the ways that real ones do, some of which look like columns.
var messages = []string{
	"Received block blk_7503483334202473044 of size 233217 from /10.250.19.102",
	"connection closed by peer", "Starting", "done", "session opened for user root by (uid=0)",
	"Retrying: attempt 2 of 5", "cache miss for key user:17 - loading it", "[cart] added 3 items",
	"GET /api/orders?page=2 200 12ms", "12 files were removed", "onStandStepChanged 3579",
	"failed to open /var/lib/app/state.db: no such file or directory", "user=ana action=login",
	"Job finished in 0.25 s, 4 tasks", "Error reading the reply, will try again", "the certificate expires at 2031-01-07 08:00:00",
	"192.0.2.7 asked for (unknown) resource", `Setting "retries" to 3`, "größe überschritten", "Loaded 14 plugins",
}

func (tp template) write(random *rand.Rand, at time.Time) (line writtenLine) {
	pick := func(choices string) string {
		list := strings.Split(choices, "¦")
		return list[random.IntN(len(list))]
	}
	rest := string(tp)
	for {
		before, after, found := strings.Cut(rest, "«")
		if line.text += before; !found {
			return line
		}
		var slot string
		slot, rest, _ = strings.Cut(after, "»")
		switch {
		case slot == "M":
			line.message = messages[random.IntN(len(messages))]
			line.text += line.message
		case slot == "#":
			line.text += strconv.Itoa(1 + random.IntN(30000))
		case strings.HasPrefix(slot, "T:"):
			var text string
			text, line.time = formatTime(at, slot[2:])
			line.text += text
		case strings.HasPrefix(slot, "t:"):
			text, _ := formatTime(at, slot[2:])
			line.text += text
		case strings.HasPrefix(slot, "L:"):
			level := pick(slot[2:])
			line.text, line.level = line.text+level, strings.TrimSpace(level)
		default:
			line.text += pick(slot)
		}
	}
}

// formatTime returns the text of a time, and as much of the time as that holds.
func formatTime(at time.Time, layout string) (string, time.Time) {
	if strings.Contains(layout, "-07") {
		at = at.In(time.FixedZone("", -5*3600))
	}
	millis := at.Truncate(time.Millisecond)
	switch {
	case layout == "unix":
		return strconv.FormatInt(at.Unix(), 10), at.Truncate(time.Second)
	case layout == "unix.000":
		return fmt.Sprintf("%d.%03d", at.Unix(), at.UnixMilli()%1000), millis
	case layout == "unixmilli":
		return strconv.FormatInt(at.UnixMilli(), 10), millis
	case strings.HasSuffix(layout, ":000"):
		return fmt.Sprintf("%s:%03d", at.Format(layout[:len(layout)-4]), at.UnixMilli()%1000), millis
	case strings.HasSuffix(layout, ":0"):
		return fmt.Sprintf("%s:%d", at.Format(layout[:len(layout)-2]), at.UnixMilli()%1000), millis
	}
	held, err := time.Parse(layout, at.Format(layout))
	if err != nil {
		panic(err)
	}
	if held.Year() == 0 && held.YearDay() > 1 {
		held = held.AddDate(at.Year(), 0, 0)
	}
	return at.Format(layout), held
}

// check infers a pattern from so many lines of tp, and decodes fifty more with it.
func (tp template) check(t *testing.T, random *rand.Rand, sampleSize int) {
	t.Helper()
	// The 27th cannot be a month, nor 2047 and 47 a day.
	at := time.Date(2047, 3, 27, 9, 58, 7, 0, time.UTC)
	if strings.Contains(string(tp), ":unix") {
		at = at.AddDate(-23, 0, 0)
	}
	var lines []writtenLine
	var sample []string
	for i := range sampleSize + 50 {
		at = at.Add(time.Duration(random.Int64N(int64(9 * time.Second))))
		if lines = append(lines, tp.write(random, at)); i < sampleSize {
			sample = append(sample, lines[i].text)
		}
	}
	r, err := infer.Pattern(sample)
	if err != nil {
		t.Errorf("%s\n%v", sample[0], err)
		return
	}
	f := compile(t, r, tyre.ReferenceTime(at))
	for _, want := range lines {
		record, err := f.Parse(want.text)
		stamp, _ := record["time"].(time.Time)
		level, _ := record["level"].(string)
		message, _ := record["message"].(string)
		if err != nil || !stamp.Equal(want.time) || level != want.level || message != want.message {
			t.Errorf("%s\n%s\ngives %v, level %q, message %q, error %v; want %v", r.Pattern, want.text, stamp, level, message, err, want.time)
			return
		}
	}
}

const (
	levels       = "«L:INFO¦INFO¦INFO¦WARN¦ERROR¦DEBUG»"
	paddedLevels = "«L:INFO ¦INFO ¦INFO ¦WARN ¦ERROR¦DEBUG»"
	rightLevels  = "«L: INFO¦ INFO¦ INFO¦ WARN¦ERROR¦DEBUG»"
	lowerLevels  = "«L:info¦info¦warning¦error¦debug»"
	classes      = "«org.shop.Cart¦org.shop.db.Pool$Reaper¦net.util.Timer»"
	threads      = "«main¦pool-1-thread-2¦IPC Server handler 3 on 8020¦Peer[id=1]/0:0:0:0:2181»"
)

var systems = map[string]template{
	"HDFS":           "«T:060102 150405» «#» " + levels + " «dfs.DataNode$PacketResponder¦dfs.FSNamesystem»: «M»",
	"Spark":          "«T:06/01/02 15:04:05» " + levels + " «executor.Executor¦storage.BlockManager¦Remoting¦spark.SecurityManager»: «M»",
	"Hadoop":         "«T:2006-01-02 15:04:05,000» " + levels + " [" + threads + "] " + classes + ": «M»",
	"ZooKeeper":      "«T:2006-01-02 15:04:05,000» - " + paddedLevels + " [" + threads + ":Learner@«#»] - «M»",
	"Blue Gene":      "«-¦-¦-¦KERNDTLB» «t:unix» «t:2006.01.02» «R02-M1-N0-C:J12-U11¦R23-M0-NE¦NULL» «T:2006-01-02-15.04.05.000000» «R02-M1-N0-C:J12-U11¦NULL» RAS «KERNEL¦APP¦MMCS» «L:INFO¦INFO¦FATAL¦SEVERE¦FAILURE¦INFO¦WARNING» «M»",
	"Thunderbird":    "- «T:unix» «t:2006.01.02» «dn228¦tbird-admin1¦cn4» «t:Jan 2 15:04:05» «dn228/dn228¦local@tbird-admin1» «crond(pam_unix)[2915]¦/apps/sbin/gmetad[1682]¦kernel¦ntpd[7]»: «M»",
	"HPC":            "«#» «node-246¦gige7¦Interconnect-0N00» «unix.hw¦action¦node¦switch_module» «state_change.unavailable¦start¦status¦temperature¦error» «T:unix» «1¦0¦-1¦1» «M»",
	"Android":        "«T:01-02 15:04:05.000» « 1702¦ 2227¦19609» « 2395¦17633» «L:D¦I¦V¦W¦E» «WindowManager¦PowerManagerService¦TextView¦chatty  »: «M»",
	"Android brief":  "«T:01-02 15:04:05.000» «L:D¦I¦W»/«ActivityManager¦dalvikvm»(« 1702¦  585¦19609»): «M»",
	"health app":     "«T:20060102-15:4:5:0»|«Step_LSC¦Step_SPUtils¦HiH_»|30002312|«M»",
	"Proxifier":      "[«T:01.02 15:04:05»] «chrome.exe¦chrome.exe¦chrome.exe *64¦Dropbox.exe» - «M»",
	"OpenStack":      "«nova-api.log.1.2017-05-16_13:53:08¦nova-compute.log.1.2017-05-16_13:55:31» «T:2006-01-02 15:04:05.000» «#» " + levels + " «nova.osapi_compute.wsgi.server¦nova.compute.manager» [«req-38101a0b-2096 113d3a99c3 54fadb412c - - -¦-»] «M»",
	"Windows CBS":    "«T:2006-01-02 15:04:05», «L:Info   ¦Info   ¦Error  »               «CBS¦CSI»    «M»",
	"macOS":          "«T:Jan _2 15:04:05» «calvisitor-10-105-160-95¦authorMacBook-Pro» «kernel[0]¦kernel[0]¦com.apple.cts[258]¦Google Chrome[412]¦QQ[10018]¦sandboxd[129] ([10018])»: «M»",
	"Linux":          "«T:Jan _2 15:04:05» combo «sshd(pam_unix)[19939]¦kernel¦ftpd[23]¦logrotate¦su(pam_unix)[7]»: «M»",
	"rsyslog":        "«T:2006-01-02T15:04:05.000000-07:00» web «sshd[19939]¦kernel¦CRON[23]»: «M»",
	"Apache 2.2":     "[«T:Mon Jan 02 15:04:05 2006»] [«L:notice¦error»] «M»",
	"Apache 2.4":     "[«T:Mon Jan 02 15:04:05.000000 2006»] [«core¦mpm_event¦ssl»:«L:notice¦error¦warn»] [pid «#»:tid «#»] «M»",
	"Tomcat":         "«T:02-Jan-2006 15:04:05.000» «L:INFO¦SEVERE¦WARNING» [" + threads + "] «org.apache.catalina.startup.Catalina.start¦org.apache.coyote.AbstractProtocol.init» «M»",
	"Elasticsearch":  "[«T:2006-01-02T15:04:05,000»][" + paddedLevels + "][«o.e.n.Node      ¦o.e.c.m.MetaData»] [node-1] «M»",
	"ClickHouse":     "«T:2006.01.02 15:04:05.000000» [ «#» ] {«¦5f1c-9a2b»} <«L:Information¦Debug¦Trace¦Error»> «Application¦executeQuery¦DNSCacheUpdater»: «M»",
	"MongoDB 4":      "«T:2006-01-02T15:04:05.000-0700» «L:I¦I¦W¦E»  «NETWORK ¦STORAGE ¦REPL    ¦-       » [«conn12¦initandlisten»] «M»",
	"Redis":          "«#»:«S¦C» «T:02 Jan 2006 15:04:05.000» «L:*¦*¦#» «M»",
	"SQL Server":     "«T:2006-01-02 15:04:05.00» «Server     ¦spid12s    ¦Logon      » «M»",
	"CockroachDB":    "«L:I¦W¦E»«T:060102 15:04:05.000000» «#» «server/node.go:42¦gossip/gossip.go:1500»  «M»",
	"Envoy":          "[«T:2006-01-02 15:04:05.000»][«#»][" + lowerLevels + "][«main¦upstream»] [source/server/server.cc:«#»] «M»",
	"Squid cache":    "«T:2006/01/02 15:04:05» «kid1¦kid2»| «M»",
	"Minecraft":      "[«T:15:04:05»] [«Server thread¦User Authenticator #1¦main»/" + levels + "]: «M»",
	"Unreal":         "[«T:2006.01.02-15.04.05:000»][«  0¦ 17¦342»]«LogInit¦LogNet¦LogTemp»: «M»",
	"Source engine":  "L «T:01/02/2006 - 15:04:05»: «M»",
	"Serilog":        "«T:2006-01-02 15:04:05.000 -07:00» [«L:INF¦WRN¦ERR¦DBG»] «M»",
	"Serilog short":  "[«T:15:04:05» «L:INF¦WRN¦ERR¦DBG»] «M»",
	"NLog":           "«T:2006-01-02 15:04:05.0000»|" + levels + "|" + classes + "|«M»",
	"log4net":        "«T:2006-01-02 15:04:05,000» [«1¦12¦Worker#3»] " + paddedLevels + " " + classes + " [(null)] - «M»",
	"US clock":       "«T:1/2/2006 3:04:05 PM» «L:Information¦Warning¦Error»: «M»",
	"Ruby":           "I, [«T:2006-01-02T15:04:05.000000» #«#»]  «L:INFO» -- «¦¦shop»: «M»",
	"Monolog":        "[«T:2006-01-02 15:04:05»] «production¦app»." + levels + ": «M»",
	"env_logger":     "[«T:2006-01-02T15:04:05Z07:00» " + paddedLevels + " «shop::cart¦shop¦hyper::proto::h1»] «M»",
	"tracing":        "«T:2006-01-02T15:04:05.000000Z07:00» " + rightLevels + " «shop::cart¦shop¦hyper::proto::h1»: «M»",
	"winston":        "«T:2006-01-02T15:04:05.000Z07:00» [«api¦db»] " + lowerLevels + ": «M»",
	"pino":           "[«T:15:04:05.000»] " + levels + " («#»): «M»",
	"log4js":         "[«T:2006-01-02T15:04:05.000»] [" + levels + "] «default¦http¦db» - «M»",
	"NestJS":         "[Nest] «#»  - «T:01/02/2006, 3:04:05 PM» «L:    LOG¦   WARN¦  ERROR» [«NestFactory¦RouterExplorer»] «M»",
	"Python":         "«T:2006-01-02 15:04:05,000» - «root¦shop.cart¦urllib3» - «L:INFO¦WARNING¦CRITICAL» - «M»",
	"Python default": "«L:INFO¦WARNING¦ERROR»:«root¦shop.cart»:«M»",
	"loguru":         "«T:2006-01-02 15:04:05.000» | «L:INFO    ¦SUCCESS ¦WARNING ¦INFO    » | «__main__:<module>:12¦shop.cart:add:40» - «M»",
	"Celery":         "[«T:2006-01-02 15:04:05,000»: " + levels + "/«MainProcess¦ForkPoolWorker-1»] «M»",
	"Gunicorn":       "[«T:2006-01-02 15:04:05 -0700»] [«#»] [" + levels + "] «M»",
	"Airflow":        "[«T:2006-01-02T15:04:05.000-0700»] {«taskinstance.py¦dag.py»:«#»} " + levels + " - «M»",
	"zap":            "«T:2006-01-02T15:04:05.000-0700»\t" + lowerLevels + "\t«cart/add.go¦main.go»:«#»\t«M»",
	"Go":             "«T:2006/01/02 15:04:05» «M»",
	"Go with a file": "«T:2006/01/02 15:04:05.000000» «main.go¦cart.go»:«#»: «M»",
	"Consul":         "«T:2006-01-02T15:04:05.000Z07:00» [" + levels + "]  «agent¦agent.server.raft»: «M»",
	"Nagios":         "[«T:unix»] «M»",
	"Zabbix":         "« 1702¦19609¦  585»:«T:20060102:150405.000» «M»",
	"Asterisk":       "[«T:Jan _2 15:04:05»] «L:NOTICE¦WARNING¦VERBOSE»[«#»] «chan_sip.c¦pbx.c»: «M»",
	"OpenVPN":        "«T:Mon Jan _2 15:04:05 2006» «M»",
	"PHP":            "[«T:02-Jan-2006 15:04:05 MST»] «M»",
	"WebSphere":      "[«T:1/2/06 15:04:05:000»] «0000000a¦0000004f» «SystemOut    ¦WSChannelFram¦ApplicationMg» «L:I¦A¦W¦E»   «M»",
	"Kodi":           "«T:2006-01-02 15:04:05.000» T:«#» «L:   INFO¦WARNING¦  ERROR» <general>: «M»",
	"Telegraf":       "«T:2006-01-02T15:04:05Z07:00» «L:I¦I¦W¦E¦D»! «M»",
	"Chromium":       "[«#»:«#»:«T:0102/150405.000000»:«L:ERROR¦WARNING¦INFO»:«gpu_init.cc¦bus.cc»(«#»)] «M»",
	"CouchDB":        "[" + lowerLevels + "] «T:2006-01-02T15:04:05.000000Z07:00» shop@db1 «M»",
	"cloud-init":     "«T:2006-01-02 15:04:05,000» - «util.py¦stages.py¦__init__.py»[" + levels + "]: «M»",
	"zerolog":        "«T:3:04PM» «L:INF¦WRN¦ERR» «M»",
	"Suricata":       "«T:2/1/2006 -- 15:04:05» - <«L:Info¦Notice¦Warning»> - «M»",
	"WebLogic":       "####<«T:Jan 2, 2006 3:04:05 PM MST»> <«L:Info¦Notice¦Error»> <«Server¦JDBC»> <BEA-«#»> «M»",
	"Cisco IOS":      "«#»: *«T:Jan _2 15:04:05.000»: «%LINK-3-UPDOWN¦%SYS-5-CONFIG_I»: «M»",
	"Sling":          "«T:02.01.2006 15:04:05.000» *" + levels + "* [" + threads + "] " + classes + " «M»",
	"semicolons":     "«T:02.01.2006;15:04:05»;" + levels + ";«pump 1¦valve»;«M»",
	"commas":         "«T:2006-01-02 15:04:05»,«200¦404¦500»,«#»,«ana¦bo»,«M»",
	"milliseconds":   "«T:unixmilli» " + levels + " «M»",
	"no time":        "[" + levels + "] «M»",
}

// TestSystems has lines of our own, in the formats of well-known programs.
func TestSystems(t *testing.T) {
	for name, tp := range systems {
		t.Run(name, func(t *testing.T) { tp.check(t, rand.New(rand.NewPCG(1, 2)), 60) })
	}
}

// TestRandomSchemas draws a schema, writes lines in it, and asks for their
// times, levels and messages back.
func TestRandomSchemas(t *testing.T) {
	for seed := range uint64(scale.Count(100)) {
		random := rand.New(rand.NewPCG(seed, 0))
		tp := randomTemplate(random)
		t.Run(fmt.Sprint(seed), func(t *testing.T) { tp.check(t, random, 40) })
	}
}

func randomTemplate(random *rand.Rand) template {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	stamp := pick("2006-01-02", "2006/01/02", "20060102", "02.01.2006", "01/02/2006", "06-01-02", "02/Jan/2006", "Jan _2", "Mon Jan _2 2006", "2 January 2006") +
		pick(" ", " ", "T", "-") + "15:04:05" + pick("", ".000", ",000", ".000000") + pick("", "", "Z07:00", " -0700")
	stamp = pick(stamp, stamp, stamp, stamp, "060102 150405", "2006-01-02 15:04:05:000", "unix", "unix.000", "unixmilli")

	delimiter := pick(" ", " ", " ", "|", " | ", "\t", " - ")
	enclose := func(value string) string { return fmt.Sprintf(pick("%s", "%s", "[%s]", "(%s)"), value) }
	columns := []string{enclose("«T:" + stamp + "»")}
	if random.IntN(4) > 0 {
		columns = append(columns, enclose(pick(levels, paddedLevels, lowerLevels, "«L:I¦W¦E¦D»")))
	}
	for range random.IntN(4) {
		columns = append(columns, pick(enclose("«#»"), enclose("«192.0.2.7¦198.51.100.23»"), enclose(classes), "["+threads+"]", "«web-1¦db-2»", "user=«ana¦bo»"))
	}
	random.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })

	// Nothing tells a bare word before one space from the first of the message.
	last, ending := columns[len(columns)-1], delimiter
	if delimiter == " " && strings.HasPrefix(last, "«") && !strings.Contains(last, ":") {
		ending = pick(": ", " - ")
	}
	return template(strings.Join(columns, delimiter) + ending + "«M»")
}
