package document

import "github.com/ecofront/ecofront/engine/model"

// Change is what it takes, and brings, to go from one solution to another.
type Change struct {
	// Items say what is done otherwise, each in a few words.
	Items []string
	// Brief says the same in one short text, which may leave out what is given up.
	Brief string
	// Investment is spent once. Saving is by how much the running costs then fall, before any
	// charge for the investment, and is negative where they rise. Both are in Currency.
	Investment, Saving model.Number
	Currency           string
	// Yearly says that Saving, and the objectives, are for a year.
	Yearly bool
	// Effects has the change in each objective, by its name.
	Effects map[string]model.Number
}

// Changer is a domain that can tell one solution as a change of another, with what that takes.
type Changer interface {
	// Change tells the whole way from one solution to the other.
	Change(from, to model.Solution) Change
	// Stages tells the same way in changes that can be made one after another, the best paying first.
	Stages(from, to model.Solution) []Change
}

// Payback returns after how many periods the saving has paid for the investment, if it ever does.
func (c Change) Payback() (model.Number, bool) {
	if c.Saving.Sign() <= 0 {
		return model.Number{}, false
	}
	return c.Investment.Div(c.Saving), true
}
