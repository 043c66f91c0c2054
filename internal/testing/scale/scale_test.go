package scale

import (
	"slices"
	"strings"
	"testing"
)

func TestSettings(t *testing.T) {
	letters := strings.Split("abcdefghijklmnopqrstuvwxyz", "")
	for setting, want := range map[string]struct{ of300, of2, ofLetters int }{
		"":     {30, 1, 3},
		"full": {300, 2, 26},
		"0.5":  {150, 1, 13},
		"50":   {15000, 100, 26},
	} {
		t.Setenv("TYRE_TESTS", setting)
		if Count(300) != want.of300 || Count(2) != want.of2 {
			t.Errorf("%q: the counts are %d and %d, want %+v", setting, Count(300), Count(2), want)
		}
		sample := Sample(letters)
		if !slices.IsSorted(sample) || !slices.Equal(sample, Sample(letters)) || len(slices.Compact(sample)) != want.ofLetters {
			t.Errorf("%q: the sample is %q, want the same %d letters each time, in order", setting, sample, want.ofLetters)
		}
	}
}

// A mistyped setting must not pass for a full run.
func TestOtherSettingsAreRefused(t *testing.T) {
	for _, setting := range []string{"ful", "0", "-1", "NaN", "Inf"} {
		t.Run(setting, func(t *testing.T) {
			t.Setenv("TYRE_TESTS", setting)
			defer func() {
				if recover() == nil {
					t.Error("it was taken")
				}
			}()
			Count(1)
		})
	}
}
