//go:build purego

package main

const namePrefix = "purego/"
