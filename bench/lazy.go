package main

import (
	"fmt"
	"strings"
	"time"
)

type lazy3 struct {
	Time    string `tyre:".*?!\\s+"`
	Level   string `tyre:".*?!\\s+"`
	Message string `tyre:".*"`
}

type lazy6 struct {
	Date    string `tyre:".*?!\\s+"`
	Time    string `tyre:".*?!\\s+"`
	PID     int    `tyre:"\\d+!\\s+"`
	Level   string `tyre:".*?!\\s+"`
	Logger  string `tyre:".*?!\\s+"`
	Message string `tyre:".*"`
}

type lazy6Optional struct {
	Date    string `tyre:".*?!\\s+"`
	Time    string `tyre:".*?!\\s+"`
	Level   string `tyre:".*?!\\s+"`
	Logger  string `tyre:".*?!\\s+"`
	Context string `tyre:"(\\[.*?\\])!?\\s*" default:""`
	Message string `tyre:".*"`
}

type lazy11 struct {
	Time    string `tyre:".*?!\\s+"`
	Host    string `tyre:".*?!\\s+"`
	Client  string `tyre:".*?!\\s+"`
	Level   string `tyre:".*?!\\s+"`
	Logger  string `tyre:".*?!\\s+"`
	User    string `tyre:".*?!\\s+"`
	Method  string `tyre:".*?!\\s+"`
	Path    string `tyre:".*?!\\s+"`
	Status  string `tyre:".*?!\\s+"`
	Bytes   string `tyre:".*?!\\s+"`
	Message string `tyre:".*"`
}

type lazy11Optional struct {
	Time    string `tyre:".*?!\\s+"`
	Host    string `tyre:".*?!\\s+"`
	Client  string `tyre:".*?!\\s+"`
	Level   string `tyre:".*?!\\s+"`
	Logger  string `tyre:".*?!\\s+"`
	Context string `tyre:"(\\[.*?\\])!?\\s*" default:""`
	Method  string `tyre:".*?!\\s+"`
	Path    string `tyre:".*?!\\s+"`
	Status  string `tyre:".*?!\\s+"`
	Bytes   string `tyre:".*?!\\s+"`
	Message string `tyre:".*"`
}

func lazyGroups(n int) string { return strings.Repeat(`(.*?)\s+`, n) }

// columns sets fields apart by one space, or at times by several.
func (g *generator) columns(fields ...string) string {
	var line strings.Builder
	for _, field := range fields {
		if line.Len() > 0 && field != "" {
			line.WriteString(g.sometimes(4, g.pick("  ", "   ", "\t"), " "))
		}
		line.WriteString(field)
	}
	return line.String()
}

func (g *generator) context() string {
	return g.sometimes(3, "", fmt.Sprintf("[req-%x %s]", g.Uint32(), g.words(1, 3, " ")))
}

func (g *generator) elevenColumns(sixth string) string {
	return g.columns(g.now(time.RFC3339), g.words(1, 2, "-"), g.address(), g.level(), g.words(1, 4, "."), sixth,
		g.method(), g.path(), g.status(), g.number(6), g.message())
}

func lazyWorkloads() []workload {
	const target, optional = 22, `(\[.*?\])?\s*`
	return []workload{
		{name: "lazy/3", contestants: duel(target,
			generated(lineCount, func(g *generator) string { return g.columns(g.now(time.RFC3339), g.level(), g.message()) }),
			submatching(`^`+lazyGroups(2)+`(.*)$`, func(m []string, v *lazy3) error {
				*v = lazy3{m[0], m[1], m[2]}
				return nil
			}))},
		{name: "lazy/6", caption: "lazy pattern, 6 fields", contestants: duel(target,
			generated(lineCount, func(g *generator) string {
				return g.columns(g.now(headerLayout), g.number(6), g.level(), g.words(1, 4, "."), g.message())
			}),
			submatching(`^`+lazyGroups(2)+`(\d+)\s+`+lazyGroups(2)+`(.*)$`, func(m []string, v *lazy6) (err error) {
				*v = lazy6{m[0], m[1], atoi(m[2], &err), m[3], m[4], m[5]}
				return err
			}))},
		{name: "lazy/6-optional", contestants: duel(target,
			generated(lineCount, func(g *generator) string {
				return g.columns(g.now(headerLayout), g.level(), g.words(1, 4, "."), g.context(), g.message())
			}),
			submatching(`^`+lazyGroups(4)+optional+`(.*)$`, func(m []string, v *lazy6Optional) error {
				*v = lazy6Optional{m[0], m[1], m[2], m[3], m[4], m[5]}
				return nil
			}))},
		{name: "lazy/11", contestants: duel(target,
			generated(lineCount, func(g *generator) string { return g.elevenColumns(g.word()) }),
			submatching(`^`+lazyGroups(10)+`(.*)$`, func(m []string, v *lazy11) error {
				*v = lazy11{m[0], m[1], m[2], m[3], m[4], m[5], m[6], m[7], m[8], m[9], m[10]}
				return nil
			}))},
		{name: "lazy/11-optional", contestants: duel(target,
			generated(lineCount, func(g *generator) string { return g.elevenColumns(g.context()) }),
			submatching(`^`+lazyGroups(5)+optional+lazyGroups(4)+`(.*)$`, func(m []string, v *lazy11Optional) error {
				*v = lazy11Optional{m[0], m[1], m[2], m[3], m[4], m[5], m[6], m[7], m[8], m[9], m[10]}
				return nil
			}))},
	}
}
