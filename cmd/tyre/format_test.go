package main

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tyre/tyre/cmd/tyre/internal/input"
	"github.com/tyre/tyre/cmd/tyre/internal/output"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/testing/publicdata"
)

func detectingJob() *job { return &job{maxRecord: 1 << 20, stderr: &console{w: io.Discard}} }

// Package encoding/json is the oracle for all but durations, which it writes in nanoseconds.
func TestSamplesAreDetectedAndWrittenAsTheirTagsSay(t *testing.T) {
	j := detectingJob()
	for _, info := range formats.List() {
		best := j.detector.Best([]string{info.Sample})
		if !best.Suffices() || best.Name != info.Name {
			t.Errorf("the sample of %s is detected as %+v", info.Name, best.Format)
			continue
		}
		record, err := best.Parse(info.Sample)
		if err != nil {
			t.Fatal(err)
		}
		standard, _ := json.Marshal(record)
		var got, want map[string]any
		if err := json.Unmarshal([]byte(output.JSON(output.StructSchema(best.Record), record)), &got); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal(standard, &want); err != nil {
			t.Fatal(err)
		}
		for _, f := range reflect.VisibleFields(reflect.TypeOf(record)) {
			key, _, _ := strings.Cut(f.Tag.Get("json"), ",")
			if nanos, ok := want[key].(float64); ok && strings.HasSuffix(f.Type.String(), "time.Duration") {
				want[key] = nanos / 1e9
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", info.Name, diff)
		}
	}
}

func TestPublicLogsAreDetected(t *testing.T) {
	data := publicdata.Path(t, ".")
	j := detectingJob()
	for glob, want := range map[string]string{
		"access/*.log": "apache-combined", "beats/nginx-access-test.log": "apache-combined", "lnav/*access_log.?": "apache-combined",
		"beats/apache-access-test.log": "apache-access", "ops-agent/[ajn]*-access.log": "apache-access", // common and combined lines
		"beats/haproxy*.log": "haproxy-http", "lnav/*haproxy.0": "haproxy-http",
		"cri/*.log": "cri", "go-bench/*.*": "go-bench", "klog/*.log": "klog", "lnav/*glog.0": "klog",
		"lnav/alb*": "aws-alb", "lnav/s3*": "aws-s3", "lnav/*logfmt.0": "logfmt", "lnav/*grafana.0": "logfmt",
		"lnav/*java.0": "log4j", "lnav/*multiline.0": "log4j", "lnav/*syslog.?": "syslog-3164",
		"lnav/*postgres.?": "postgresql", "pgbadger/*.log": "postgresql",
		"producers/*-tomcat.log": "log4j", "producers/boot*": "log4j", "*/flink.log": "log4j", "*/kafka.log": "log4j", "*/wildfly*.log": "log4j",
		"producers/nologger.log": "log4j-nologger", "producers/cassandra.log": "cassandra", "producers/zk.log": "zookeeper",
		"producers/apache-v*": "apache-vhost", "producers/apache-xff.log": "apache-forwarded", "producers/busybox*": "syslog-facility",
		"producers/golog.log": "go-log", "producers/klog.log": "klog", "lnav/elb*": "aws-elb",
		"ops-agent/tomcat-system.log": "tomcat", "ops-agent/mysql-error.log": "mysql-error",
		"*/LICENSE": "", "uap/*.json": "",
	} {
		paths, _ := filepath.Glob(filepath.Join(data, glob))
		if len(paths) == 0 {
			t.Errorf("no file is %s", glob)
		}
		for _, path := range paths {
			raw, err := os.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			ctx, cancel := context.WithCancel(t.Context())
			f, err := j.detect(file{Source: input.Open(ctx, raw), name: path})
			if f == nil && want != "" || f != nil && f.name != want {
				t.Errorf("%s: detected %+v (%v), want %q", path, f, err, want)
			}
			cancel()
			raw.Close()
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, info := range formats.List() {
		if info.Name != "apache-combined" {
			continue
		}
		f, err := readyFormat(info.Name, nil)
		if err != nil {
			b.Fatal(err)
		}
		record, _ := f.Parse(info.Sample)
		for name, w := range map[string]output.Writer{"jsonl": output.NewJSON(io.Discard), "csv": output.NewCSV(io.Discard, false), "table": output.NewTable(io.Discard)} {
			b.Run(name, func(b *testing.B) {
				b.ReportAllocs()
				w.Begin(f.schema)
				var line output.Line
				encode := w.Encoder(reflect.ValueOf(record))
				for b.Loop() {
					encode(&line)
					w.Put(&line)
				}
			})
		}
		b.Run("encoding/json", func(b *testing.B) {
			for e := json.NewEncoder(io.Discard); b.Loop(); {
				e.Encode(record)
			}
		})
	}
}
