//go:build !purego

package main

// namePrefix comes before a workload's name on a page, in the rows about this build.
const namePrefix = ""
