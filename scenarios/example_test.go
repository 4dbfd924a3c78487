package scenarios_test

import (
	"fmt"
	"log"

	"awndb/awn/source"
	"awndb/scenarios"
)

// Open takes the path of a file, the name of a built-in scenario, or a formula.
func Example() {
	s, err := scenarios.Open("ring:4", nil)
	if err != nil {
		log.Fatal(err)
	}
	for node, name := range s.Nodes {
		fmt.Println(name, "reaches", s.Start.Range(node))
	}
	// Output:
	// A reaches {B, D}
	// B reaches {A, C}
	// C reaches {B, D}
	// D reaches {A, C}
}

func ExampleParse() {
	const text = `
model = "election"
links = [{ from = "A", to = "B", metric = 3, back = 5 }]`
	s, err := scenarios.Parse(source.NewFile("pair.toml", text), "", nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Name, "runs", s.ModelName, "on", s.Nodes)
	fmt.Println("there:", s.Start.Metric(0, 1), "back:", s.Start.Metric(1, 0))
	// Output:
	// pair runs election on [A B]
	// there: 3 back: 5
}
