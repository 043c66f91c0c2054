package main

import (
	"fmt"
	"time"
)

type header struct {
	Time      time.Time `tyre:"{:2006-01-02 15:04:05.000} "`
	PID       int       `tyre:"\\[\\d+!\\] "`
	Level     string    `tyre:"[A-Z]+! "`
	Component string    `tyre:"[\\w.]+!: "`
	Message   string    `tyre:".*"`
}

const (
	headerLayout = "2006-01-02 15:04:05.000"
	headerExpr   = `^(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}) \[(\d+)\] ([A-Z]+) ([\w.]+): (.*)$`
)

func fillHeader(m []string, v *header) (err error) {
	v.Time, err = time.Parse(headerLayout, m[0])
	v.PID, v.Level, v.Component, v.Message = atoi(m[1], &err), m[2], m[3], m[4]
	return err
}

var regexpHeader = submatching(headerExpr, fillHeader)

func (g *generator) headerLine() string {
	return fmt.Sprintf("%s [%s] %s %s: %s", g.now(headerLayout), g.number(6), g.level(), g.words(1, 4, "."), g.message())
}

var headerLines = generated(lineCount, (*generator).headerLine)

func headerWorkloads() []workload {
	return []workload{{name: "header", caption: "header line, 5 typed fields", noAllocs: true, contestants: duel(25, headerLines, regexpHeader)}}
}
