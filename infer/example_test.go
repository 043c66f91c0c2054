package infer_test

import (
	"fmt"
	"log"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/infer"
)

func ExamplePattern() {
	r, err := infer.Pattern([]string{
		"240327 095807|gate|17|opened for van 12",
		"240327 095911|gate|17|closed",
		"240327 100240|scale|4|van 12 weighs 2140 kg",
		"240328 061502|gate|18|opened for van 7",
		"240328 061633|scale|4|van 7 weighs 1890 kg",
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Pattern)
	fmt.Println(r.Fit, "of", r.Lines, "lines fit")
	for _, warning := range r.Warnings {
		fmt.Println(warning)
	}

	record, err := tyre.Must(tyre.Literal[map[string]any](r.Pattern)).Parse("240329 070000|gate|19|stuck")
	fmt.Println(record, err)
	// Output:
	// {time:060102 150405}\|(?<field2>[^|\n]*)\|{field3:int}\|{message}
	// 5 of 5 lines fit
	// the sample does not settle which number of "240327 095807" is the day and which the month: the pattern has {time:060102 150405}, but {time:020106 150405} fits too
	// map[field2:gate field3:19 message:stuck time:2024-03-29 07:00:00 +0000 UTC] <nil>
}
