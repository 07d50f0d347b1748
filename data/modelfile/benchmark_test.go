package modelfile

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// chainModel writes one model with n variables and n rows, in the format that the ending names.
func chainModel(b *testing.B, ending string, n int) string {
	b.Helper()
	folder := b.TempDir()
	lines := func(line func(i, next int) string) string {
		var text strings.Builder
		for i := 1; i <= n; i++ {
			text.WriteString(line(i, i%n+1) + "\n")
		}
		return strings.TrimRight(text.String(), ",\n")
	}
	vlp := fmt.Sprintf("p vlp max %d %[1]d 0 2 0\n%s\ne", n, lines(func(i, next int) string {
		return fmt.Sprintf("a %d %[1]d 1\na %[1]d %d 2.5\no 1 %[1]d %[1]d\no 2 %[1]d -1\ni %[1]d u 4\nj %[1]d l 0", i, next)
	}))
	switch ending {
	case ".vlp":
		return save(b, folder, "m.vlp", vlp)
	case ".zpl":
		save(b, folder, "c.txt", lines(func(i, _ int) string { return fmt.Sprint(i) }))
		return save(b, folder, "m.zpl", fmt.Sprintf(`set I := {1..%d}; param c[I] := read "c.txt" as "n+"; var x[I];
			maximize a: sum <i> in I: c[i] * x[i]; b: sum <i> in I: -x[i];
			subto r: forall <i> in I: x[i] + 2.5 * x[i mod %[1]d + 1] <= 4;`, n))
	case ".mof.json":
		return save(b, folder, "m.mof.json", fmt.Sprintf(
			`{"variables":[%s],"objective":{"sense":"max","function":{"type":"VectorAffineFunction",`+
				`"constants":[0,0],"terms":[%s]}},"constraints":[%s]}`,
			lines(func(i, _ int) string { return fmt.Sprintf(`{"name":"x%d"},`, i) }),
			lines(func(i, _ int) string {
				return fmt.Sprintf(`{"output_index":1,"scalar_term":{"coefficient":%d,"variable":"x%[1]d"}},`+
					`{"output_index":2,"scalar_term":{"coefficient":-1,"variable":"x%[1]d"}},`, i)
			}),
			lines(func(i, next int) string {
				return fmt.Sprintf(`{"function":{"type":"ScalarAffineFunction","terms":[{"coefficient":1,"variable":"x%d"},`+
					`{"coefficient":2.5,"variable":"x%d"}]},"set":{"type":"LessThan","upper":4}},`+
					`{"function":{"type":"Variable","name":"x%[1]d"},"set":{"type":"GreaterThan","lower":0}},`, i, next)
			})))
	}
	return mustWrite(b, filepath.Join(folder, "m"+ending), mustRead(b, save(b, folder, "m.vlp", vlp)).Model)
}

// BenchmarkRead shows that reading is linear: the time for each variable is alike at both sizes.
func BenchmarkRead(b *testing.B) {
	for _, ending := range []string{".mop", ".lp", ".vlp", ".mof.json", ".zpl"} {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", ending[1:], n), func(b *testing.B) {
				path := chainModel(b, ending, n)
				b.ReportAllocs()
				for b.Loop() {
					mustRead(b, path)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/variable")
			})
		}
	}
}
