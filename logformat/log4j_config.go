package logformat

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// This file finds a conversion pattern in the text of a configuration file.

// conversionPattern returns the pattern that config holds, which may be all of it.
func conversionPattern(config string) string {
	s := skipComments(config)
	if found, ok := patternInXML(s); ok {
		return found
	}
	end := strings.IndexAny(s, "=:")
	key, value := strings.Trim(s[:max(end, 0)], `" `), strings.TrimSpace(s[end+1:])
	isQuoted := unquote(value) != value && strings.Contains(value, "%n")
	if !isName(key) || !isQuoted && !strings.Contains(strings.ToLower(key), "pattern") {
		return unquote(strings.Trim(strings.TrimPrefix(config, byteOrderMark), "\r\n"))
	}
	if s[end] == ':' { // YAML or JSON
		return unquote(strings.TrimSuffix(value, ","))
	}
	// Spaces at the end belong to a property's value. They matter after %n, where they begin the next line.
	if strings.HasSuffix(value, "%n") {
		line := strings.TrimRight(config, "\r\n")
		value += line[len(strings.TrimRight(line, " ")):]
	}
	// In a properties file, a backslash joins lines, and editors put one before ":" and "=".
	var joined string
	for line := range strings.Lines(value) {
		joined += strings.TrimSuffix(strings.TrimRight(strings.TrimLeft(line, " \t"), "\r\n"), `\`)
	}
	return strings.NewReplacer(`\\`, `\`, `\:`, ":", `\=`, "=", `\ `, " ", `\#`, "#", `\!`, "!").Replace(joined)
}

// isLog4j1 reports whether config has the name that Log4j 1 gives a conversion pattern.
func isLog4j1(config string) bool {
	return strings.Contains(strings.ToLower(config), "conversionpattern")
}

// unquote takes off quotes that enclose all of s.
func unquote(s string) string {
	if plain, err := strconv.Unquote(s); err == nil && s[0] == '"' {
		return plain
	}
	if inner, ok := strings.CutPrefix(s, "'"); ok && strings.HasSuffix(inner, "'") {
		return strings.ReplaceAll(inner[:len(inner)-1], "''", "'")
	}
	return s
}

// patternInXML returns the only text or attribute in s that holds a conversion:
// that of <pattern>, <PatternLayout pattern="..."> or <param value="...">.
func patternInXML(s string) (string, bool) {
	if !strings.HasPrefix(s, "<") || !strings.HasSuffix(s, ">") {
		return "", false
	}
	var found []string
	d := xml.NewDecoder(strings.NewReader(s))
	for token, err := d.Token(); err == nil; token, err = d.Token() {
		switch token := token.(type) {
		case xml.StartElement:
			for _, attribute := range token.Attr {
				if strings.Contains(attribute.Value, "%") {
					found = append(found, attribute.Value)
				}
			}
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); strings.Contains(text, "%") {
				found = append(found, text)
			}
		}
	}
	return append(found, "")[0], len(found) == 1
}

// springProperties has the properties that Spring Boot sets as it starts,
// whatever default a pattern gives them.
var springProperties = map[string]string{
	"PID":                     "%pid",
	"LOGGED_APPLICATION_NAME": "%applicationName",
	"LOG_CORRELATION_PATTERN": "%correlationId",
}

// lookups are the prefixes of Log4j's properties, as in ${sys:PID}.
var lookups = strings.Fields("sys env ctx map main spring web java date bundle sd event docker k8s")

// expandProperties replaces each ${name} and ${name:-default}, whose values we
// cannot know. A default stands if it is a part of a pattern, and any other
// property is read from the log as text.
func expandProperties(s string) (string, error) {
	var b strings.Builder
	for range len(s) { // each turn takes out a "${"
		before, after, found := strings.Cut(s, "${")
		if !found {
			break
		}
		inner, rest, err := cutBraces("{" + after)
		if err != nil {
			return "", err
		}
		b.WriteString(strings.TrimSuffix(before, "$")) // Log4j's $${name} is looked up for each event
		name, fallback, hasDefault := strings.Cut(inner, ":")
		if slices.Contains(lookups, name) && !strings.HasPrefix(fallback, "-") {
			name, fallback, hasDefault = strings.Cut(fallback, ":")
		}
		fallback = strings.TrimPrefix(fallback, "-") // Spring's own properties have no dash
		isOption := strings.HasSuffix(b.String(), "{")
		switch {
		case springProperties[name] != "":
			b.WriteString(springProperties[name] + `\_`)
		case hasDefault && (isOption || strings.Contains(fallback, "%")):
			rest = fallback + rest
		case isOption || strings.Contains(strings.ToLower(name), "pattern"):
			return "", fmt.Errorf("${%s} is defined elsewhere: write its value in its place", inner)
		default:
			b.WriteString("%property{" + name + `}\_`)
		}
		s = rest
	}
	return b.String() + s, nil
}
