package bind

import "slices"

// This file has the two loops over a slice that package slices lacks.

// all reports whether ok holds for each of list.
func all[T any](list []T, ok func(T) bool) bool {
	return !slices.ContainsFunc(list, func(x T) bool { return !ok(x) })
}

// mapEach returns what f makes of each of list, or its first error.
func mapEach[In, Out any](list []In, f func(In) (Out, *Error)) ([]Out, *Error) {
	results := make([]Out, len(list))
	for i, x := range list {
		result, err := f(x)
		if err != nil {
			return nil, err
		}
		results[i] = result
	}
	return results, nil
}
