package zimpl

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// declared is a symbol while its declaration is read.
type declared struct {
	*symbol
	name  string
	index *index
	// open marks "name[]", whose index set is made of the indices that it is given.
	open bool
}

// entry is a value for an index. A file read for a set gives no values, and a stream no indices.
type entry struct {
	index tuple
	value value
}

// declaration reads "keyword name [index]", and leaves the rest to body.
func (z *reader) declaration(body func(declared)) {
	isSet := z.advance().is("set")
	d := declared{name: z.name()}
	d.symbol = z.declare(d.name)
	d.isSet, d.faulty = isSet, true
	if isSet && z.token.is("[") && z.peek().is("]") {
		z.advance()
		z.advance()
		d.domain, d.open = &set{}, true
	} else if z.accept("[") {
		d.index = z.index(z.expression(sumLevel))
		if z.token.is(",") {
			z.fail("an index is one set", "write a product, as in "+d.name+"[I*J]")
		}
		z.expect("]")
		d.domain = z.indexSet(d.index)
		z.spend(len(d.domain.tuples))
		d.values = make([]value, len(d.domain.tuples))
	}
	body(d)
	d.faulty = false
}

// fill gives a symbol the value that compute returns, for each index.
func (z *reader) fill(d declared, compute func(key string) value) {
	z.finished()
	if d.index == nil {
		d.fallback = compute("")
		return
	}
	i := 0
	z.each(d.index, func(tuple) {
		d.values[i] = compute(d.domain.keys[i])
		i++
	})
}

func (z *reader) store(d declared, e entry) {
	if d.domain == nil {
		z.fail(d.name+" has no index, but is given indexed values", "declare it as "+d.name+"[I]")
	}
	key := z.key(e.index)
	if d.open && !d.domain.has(key) {
		z.insert(d.domain, e.index)
		d.values = append(d.values, nil)
	}
	i := z.place(d.symbol, d.name, key)
	if d.values[i] != nil {
		z.fail(draft.Quote(subscripted(d.name, key))+" is given two values", "keep one")
	}
	d.values[i] = e.value
}

func (z *reader) setValues(d declared) {
	z.expect(":=")
	atFamily := z.token.is(families...) && z.peek().is("(")
	if !z.token.is("<") && !atFamily && !d.open {
		n := z.expression(sumLevel)
		z.fill(d, func(string) value { return z.asSet(z.eval(n)) })
		return
	}
	if atFamily {
		for i, s := range z.family(z.primary()) {
			z.store(d, entry{tuple{model.Int(int64(i))}, s})
		}
	}
	for more := !atFamily || z.accept(","); more; more = z.accept(",") {
		z.store(d, entry{z.asTuple(z.eval(z.tuple())), z.asSet(z.eval(z.expression(sumLevel)))})
	}
	z.finished()
}

func (z *reader) scalar() value { return z.asScalar(z.eval(z.expression(sumLevel))) }

func (z *reader) parameterValues(d declared) {
	if !z.token.is("default") {
		z.expect(":=")
	}
	if !z.token.is("<", "|", "read", "default") {
		n := z.expression(sumLevel)
		z.fill(d, func(string) value { return z.asScalar(z.eval(n)) })
		return
	}
	for more := !z.token.is("default"); more; more = z.accept(",") {
		switch {
		case z.token.is("|"):
			z.table(d)
		case z.token.is("read"):
			z.readValues(d, z.read())
		default:
			z.store(d, entry{z.asTuple(z.eval(z.tuple())), z.scalar()})
		}
	}
	if z.accept("default") {
		if fallback := z.scalar(); d.fallback == nil {
			d.fallback = fallback
		}
	}
	z.finished()
}

// table reads "| columns |" and then rows "| index | values |".
func (z *reader) table(d declared) {
	cells := func() tuple {
		items := z.list()
		z.expect("|")
		return z.evalTuple(items)
	}
	z.expect("|")
	columns := cells()
	for z.accept("|") {
		row, values := cells(), cells()
		if len(values) != len(columns) {
			z.fail(fmt.Sprintf("the table has %d columns, but this row has %d values", len(columns), len(values)),
				"give a value for each column, with a decimal point")
		}
		for i, column := range columns {
			z.store(d, entry{slices.Concat(row, tuple{column}), values[i]})
		}
	}
}

func (z *reader) readValues(d declared, n *node) {
	entries := z.readEntries(n)
	for i, e := range entries {
		switch {
		case e.value == nil:
			z.fail("a parameter is read with a template that has no value", `add its field, as in "<1s> 2n"`)
		case e.index != nil:
			z.store(d, e)
		case d.domain == nil && len(entries) == 1:
			d.fallback = e.value
		case d.domain == nil:
			z.fail(fmt.Sprintf("%s is one value, but the file gives %d", d.name, len(entries)), `add "use 1"`)
		case len(entries) > len(d.values):
			z.fail(fmt.Sprintf("%s has room for %d values, but the file gives %d", d.name, len(d.values), len(entries)),
				"narrow the lines with skip, use or match; a comma in the file separates two values")
		default:
			z.store(d, entry{z.inOrder(d.domain)[i], e.value})
		}
	}
}

func (z *reader) variables(d declared) {
	z.accept("implicit")
	binary := z.token.is("binary")
	integer := z.accept("binary", "integer")
	if !integer {
		z.accept("real")
	}
	bounds := map[string]*node{">=": {value: model.Int(0)}, "<=": {value: model.Inf(1)}}
	given := map[string]bool{}
	for z.token.is("priority", "startval") || !binary && z.token.is(">=", "<=") { // the first two are only hints
		key := z.advance().text
		if given[key] {
			z.fail(d.name+" has a second "+key, "keep one")
		}
		given[key] = true
		bounds[key] = z.expression(sumLevel)
	}
	if binary {
		bounds["<="].value = model.Int(1)
	}
	line := z.Line
	z.fill(d, func(key string) value {
		bound := func(side string) model.Number {
			return draft.AsBound(as[model.Number](z, z.eval(bounds[side]), "a number"))
		}
		v := model.Variable{Name: subscripted(d.name, key), Lower: bound(">="), Upper: bound("<="), Integer: integer}
		z.Line = line
		z.CheckBounds(v.Name, v.Lower, v.Upper)
		z.Within(len(z.Model.Variables)+1, draft.MaxVariables, "variables")
		z.spend(stepsToStore + len(v.Name)/8)
		return variable(z.Model.AddVariable(v))
	})
}
