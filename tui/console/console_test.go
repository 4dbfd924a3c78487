package console

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestInterruptedCommandsSaySo(t *testing.T) {
	c := open(t, "figure2")
	run(t, c, "tick 30", "watch A.rs")
	before := fingerprint(c)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, command := range []string{
		"step 10", "tick 10", "continue", "rcontinue", "until false", "decide", "history",
		"find false within 100", "sample false within 100", "estimate false within 100", "sweep false within 100 nodes 3",
		"origin A.rs", "load tour-bug", "reload",
	} {
		reply, err := c.Run(ctx, command)
		if err != nil {
			reply = Text{Text: err.Error()}
		}
		if !strings.Contains(reply.String(), "interrupted") || fingerprint(c) != before {
			t.Fatalf("%s: got %q at step %d, want it interrupted where it began", command, reply, c.Cursor())
		}
	}
}

func TestInterruptedRunKeepsItsSteps(t *testing.T) {
	c := open(t, "figure2")
	ctx, cancel := context.WithCancel(t.Context())
	c.Progress = func(string) { cancel() }
	reply, err := c.Run(ctx, "tick 1000000")
	if p, _ := reply.(Position); err != nil || !p.GaveUp || p.Step == 0 || p.Step != c.Cursor() {
		t.Errorf("got %+v and %v at step %d", reply, err, c.Cursor())
	}
}

func TestServeReadsScriptsAsPeopleSaveThem(t *testing.T) {
	const want = `{"step":1,"time":0,"branch":1}` + "\n" + `{"value":"A"}` + "\n"
	for name, script := range map[string]string{
		"plain":          "step\nprint A\n",
		"no last break":  "step\nprint A",
		"CRLF and a BOM": "\ufeffstep\r\nprint A\r\n",
		"CR":             "step\rprint A\r",
		"UTF-16":         "\xff\xfe" + strings.Join(strings.Split("step\r\nprint A\r\n", ""), "\x00") + "\x00",
		"loose":          "# a comment\n\n  STEP\t1 \nPrint\u00a0A\n",
	} {
		var out strings.Builder
		err := open(t, "figure2").Serve(t.Context(), Dialogue{In: strings.NewReader(script), Out: &out, JSON: true})
		if err != nil || out.String() != want {
			t.Errorf("%s: got %q and %v", name, out.String(), err)
		}
	}
}

func TestServeReadsOnAfterABadLine(t *testing.T) {
	var out, errs strings.Builder
	script := "print " + strings.Repeat("1", 2<<20) + "\nprint \x1b[2J\nprint 7\n"
	err := open(t, "figure2").Serve(t.Context(), Dialogue{In: strings.NewReader(script), Out: &out, Err: &errs, Terminal: true})
	if err != ErrFailed || out.String() != "(awndb) (awndb) (awndb) 7\n(awndb) \n" {
		t.Errorf("got %v, with %q", err, out.String())
	}
	if !strings.Contains(errs.String(), "1 MiB") || strings.Contains(errs.String(), "\x1b") {
		t.Errorf("the errors are %q", errs.String())
	}
}

func TestComplete(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "my net.toml", `links = [{ from = "Alpha", to = "10.0.0.1" }, { from = "Alpha", to = "Büro 2" }]`)
	c := open(t, "my net.toml")
	run(t, c, `mark "two words"`, "mark tea")
	t.Setenv("HOME", "home")
	if err := os.CopyFS("home", fstest.MapFS{".hidden": {}, "runs/a.toml": {}}); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string][]string{
		"br":                     {"branches", "break", "breakpoints"},
		"  rco":                  {"  rcontinue"},
		"help rco":               {"help rcontinue"},
		"nonsense A":             nil,
		"policy r":               {"policy random"},
		"connect Alpha 1":        {"connect Alpha 10.0.0.1"},
		`state "B`:               {`state "Büro 2"`},
		"state B":                {`state "Büro 2"`},
		"break PROCESS_":         {"break PROCESS_HELLO:", "break PROCESS_TC:"},
		"break OLSR:5 on Al":     {"break OLSR:5 on Alpha"},
		"break OLSR:5 on 10.0":   {"break OLSR:5 on 10.0.0.1"},
		"why 10.":                {"why 10.0.0.1"},
		"source QU":              {"source QUEUE"},
		"print card(Alpha.hello": {"print card(Alpha.hello_interval", "print card(Alpha.hello_time"},
		`print "10`:              {`print "10.0.0.1"`},
		"origin 10.0.0.1.rx":     {"origin 10.0.0.1.rxs"},
		"find !loop":             {"find !loopfree"},
		"find qui":               {"find quiet"},
		"find true within 3 dep": {"find true within 3 departures"},
		"find true wi":           {"find true within"},
		"properties disc":        {"properties discovered"},
		"goto t":                 {"goto tea", "goto time"},
		"goto tw":                {`goto "two words"`},
		"save my n":              {"save my net.toml"},
		"save ~/":                {"save ~/runs/"},
		"save home/.":            {"save home/.hidden"},
		"print Alpha.lo":         nil,
		"print 1 + Al":           {"print 1 + Alpha"},
		"watch card(hello_t":     {"watch card(hello_time"},
		"watch maxSq":            nil,
		"watch addLinkT":         {"watch addLinkTuple"},
		"print 1.Al":             nil,
		"load tour-b":            {"load tour-bug"},
		"export m":               {"export mermaid"},
		"export dot m":           {"export dot my net.toml"},
	} {
		before, got := c.Complete(line)
		for i := range got {
			got[i] = before + got[i]
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}

func TestErrorsCountLinesWhateverTheirEnds(t *testing.T) {
	for _, script := range []string{"step\n\nstop\n", "step\r\n\r\nstop\r\n", "step\r\rstop\r"} {
		var out, errs strings.Builder
		err := open(t, "figure2").Serve(t.Context(), Dialogue{In: strings.NewReader(script), Out: &out, Err: &errs})
		if err != ErrFailed || !strings.HasPrefix(errs.String(), "line 3: ") {
			t.Errorf("%q: got %v and %q", script, err, errs.String())
		}
	}
}

func TestServeEndsWhenNobodyReads(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	c := open(t, "figure2")
	err := c.Serve(t.Context(), Dialogue{In: strings.NewReader("step\nstep\n"), Out: writer})
	if err != io.ErrClosedPipe || c.Cursor() != 1 {
		t.Errorf("got %v at step %d", err, c.Cursor())
	}
}

func TestHelpListsEveryCommand(t *testing.T) {
	reply, err := open(t, "figure2").Run(t.Context(), "help")
	for _, command := range Commands() {
		if err != nil || !strings.Contains(reply.String(), command.Usage()) {
			t.Fatalf("%s is not in %v, %v", command.Name(), reply, err)
		}
		if command.Summary() == "" || !strings.Contains(Help(), command.Usage()) {
			t.Errorf("programs learn nothing of %s", command.Name())
		}
	}
}

func TestALongListOfFaultsIsCutShort(t *testing.T) {
	reply, err := open(t, "complete:40").Run(t.Context(), "properties discovered")
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(reply.String(), "\n")
	const besideRows = 3
	if want := fmt.Sprintf("and %d more", 40*39-(len(lines)-besideRows)); lines[len(lines)-1] != want {
		t.Errorf("it ends in %q, want %q", lines[len(lines)-1], want)
	}
}

func TestAPageOfOptionsSaysWhereTheNextBegins(t *testing.T) {
	c := open(t, "figure2")
	run(t, c, "break PROCESS_HELLO:1", "continue")
	reply, err := c.Run(t.Context(), "options 1 from 7")
	if err != nil || !strings.HasSuffix(reply.String(), "\nmore from 107 on") {
		t.Errorf("got %v, %v", reply, err)
	}
}
