//go:build !linux

package quickstart

func adviseHugePages() {}
