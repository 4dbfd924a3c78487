// Awndb is a terminal step-debugger for the timed process algebra T-AWN.
package main

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	build "runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mattn/go-isatty"
	"github.com/spf13/cobra"

	"awndb/awn/memory"
	"awndb/awn/source"
	"awndb/scenarios"
	"awndb/snapshots"
	"awndb/tui"
	"awndb/tui/console"
)

func main() { os.Exit(run()) }

// The exit statuses.
const (
	exitOK       = 0
	exitFailed   = 1 // a command failed
	exitUnusable = 2 // the arguments or the source are unusable, or the program has panicked
)

// run returns the exit status.
func run() (status int) {
	defer func() {
		if r := recover(); r != nil {
			fmt.Fprintln(os.Stderr, "awndb: internal error, please report it:", r)
			status = exitUnusable
		}
	}()
	err := root().Execute()
	switch {
	case errors.Is(err, console.ErrFailed):
		return exitFailed
	case err != nil:
		fmt.Fprintln(os.Stderr, console.Safe(err.Error()))
		return exitUnusable
	}
	return exitOK
}

func root() *cobra.Command {
	var opts tui.Options
	cmd := &cobra.Command{
		Use:               "awndb [SOURCE]",
		Short:             "A step-debugger for T-AWN, with the model of OLSRv2",
		Long:              longHelp(),
		Version:           version(),
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: completeSource,
		SilenceUsage:      true,
		SilenceErrors:     true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 1 {
				return usage(cmd, args)
			}
			if len(args) == 1 {
				if opts.Resume {
					return errors.New("--resume takes no SOURCE")
				}
				opts.Source = args[0]
			}
			return tui.Run(cmd.Context(), opts)
		},
	}
	cmd.Flags().BoolVar(&opts.Resume, "resume", false, "reopen the last session that was worked in")
	cmd.Flags().BoolVar(&opts.ASCII, "ascii", !localeHasUnicode(), "draw only in ASCII; the default where the locale is not UTF-8")
	modelFlag(cmd, &opts.Model)
	memoryFlag(cmd)
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	cmd.AddCommand(consoleCommand(), checkCommand(), importCommand(), newCommand())
	return cmd
}

// localeHasUnicode reports whether the locale's characters are UTF-8. With none set it is C, but Windows sets none.
func localeHasUnicode() bool {
	locale := cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG"))
	if locale == "" {
		return runtime.GOOS == "windows"
	}
	return strings.Contains(strings.ReplaceAll(strings.ToLower(locale), "-", ""), "utf8")
}

func longHelp() string {
	return "A step-debugger for the timed process algebra T-AWN, with the model of OLSRv2.\n\n" +
		"SOURCE is a scenario, a snapshot, a network dump, a generated network\n" +
		"(" + scenarios.Formulas + "), or one of:\n\n" +
		strings.Join(sources("  %-16s %s"), "\n") + "\n\n" +
		"Without one, a picker opens."
}

// A stamp is what Git says of a commit: its hash, its time in seconds and, if it follows a tag, its description.
var (
	// packageStamp is set by the linker in a package's build. It ends in +dirty if the checkout had changes.
	packageStamp string

	// archiveStamp is filled in by git archive. In a checkout it is only the format of a stamp.
	//
	//go:embed .stamp
	archiveStamp string
)

// An origin is the source that the program was built from.
type origin struct {
	version string
	commit  string // or "" if it is not known
	time    time.Time
}

// version returns the version, which is one word, and then the commit and its time.
func version() string {
	o := cmp.Or(stampedOrigin(packageStamp), stampedOrigin(archiveStamp), recordedOrigin())
	if o.commit == "" {
		return o.version + " (commit unknown)"
	}
	return fmt.Sprintf("%s (commit %.12s, %s)", o.version, o.commit, o.time.Format(time.RFC3339))
}

// stampedOrigin reads a stamp. For any other text it returns the zero origin.
func stampedOrigin(stamp string) origin {
	stamp, dirty := strings.CutSuffix(stamp, "+dirty")
	fields := strings.Fields(stamp)
	if len(fields) < 2 {
		return origin{}
	}
	seconds, err := strconv.ParseInt(fields[1], 10, 64)
	if err != nil {
		return origin{}
	}
	o := origin{commit: fields[0], time: time.Unix(seconds, 0).UTC()}
	followsTag := len(fields) > 2 && strings.HasPrefix(fields[2], "v") // an old Git leaves the format here
	if followsTag {
		o.version = fields[2]
	} else {
		o.version = fmt.Sprintf("v0.0.0-%s-%.12s", o.time.Format("20060102150405"), o.commit) // as Go would name it
	}
	if dirty {
		o.version += "+dirty"
	}
	return o
}

// recordedOrigin returns what the go command has noted. That has no commit after go run, or outside a checkout.
func recordedOrigin() origin {
	o := origin{version: "(devel)"}
	info, ok := build.ReadBuildInfo()
	if !ok {
		return o
	}
	o.version = cmp.Or(info.Main.Version, o.version)
	for _, setting := range info.Settings {
		switch setting.Key {
		case "vcs.revision":
			o.commit = setting.Value
		case "vcs.time":
			o.time, _ = time.Parse(time.RFC3339, setting.Value) // Go has written it so
		}
	}
	return o
}

// sources formats the name and title of each built-in scenario and snapshot.
func sources(format string) (list []string) {
	for _, b := range slices.Concat(scenarios.Builtins(), snapshots.Examples()) {
		list = append(list, fmt.Sprintf(format, b.Name, b.Title))
	}
	return list
}

func completeSource(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	names := slices.DeleteFunc(sources("%s\t%s"), func(s string) bool { return !strings.HasPrefix(s, typed) })
	return names, cobra.ShellCompDirectiveDefault
}

func modelFlag(cmd *cobra.Command, model *string) {
	cmd.Flags().StringVar(model, "model", "", "use the model at this `path` in place of the source's own")
}

// memoryFlag gives a command and its subcommands the flag --memory, and readies the heap before they run.
func memoryFlag(cmd *cobra.Command) {
	const help = "hold the program to this `SIZE`, such as 512M or 4G (default: what the machine and its limits allow)"
	size := cmd.PersistentFlags().String("memory", "", help)
	cmd.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if cmd.Flags().Changed("memory") {
			bytes, err := memory.ParseSize(*size)
			if err != nil {
				return fmt.Errorf("--memory: %w", err)
			}
			memory.SetBudget(bytes)
		}
		memory.Prepare()
		return nil
	}
}

// oneArgument makes a subcommand whose Use names what it needs.
func oneArgument(use, short string, run func(cmd *cobra.Command, arg string) error) *cobra.Command {
	return &cobra.Command{
		Use:               use,
		Short:             short,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usage(cmd, args)
			}
			if args[0] == "" {
				return fmt.Errorf("the argument is empty; usage: %s", cmd.UseLine())
			}
			return run(cmd, args[0])
		},
	}
}

func usage(cmd *cobra.Command, args []string) error {
	return fmt.Errorf("found %d arguments; usage: %s", len(args), cmd.UseLine())
}

// offer makes shell completion offer some values for a flag.
func offer(cmd *cobra.Command, flag string, values ...string) {
	complete := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	_ = cmd.RegisterFlagCompletionFunc(flag, complete) // the flag exists
}

// remark writes each text that is not empty on a line, made safe for a terminal.
func remark(w io.Writer, texts ...string) {
	for _, text := range texts {
		if text != "" {
			fmt.Fprintln(w, console.Safe(text))
		}
	}
}

func consoleCommand() *cobra.Command {
	var opts snapshots.Options
	d := console.Dialogue{In: os.Stdin, Out: os.Stdout, Err: os.Stderr, Terminal: isatty.IsTerminal(os.Stdin.Fd())}
	const short = "Run commands from standard input, one a line"
	cmd := oneArgument("console SOURCE", short, func(cmd *cobra.Command, name string) error {
		w, err := console.Open(cmd.Context(), name, opts)
		if err != nil {
			return err
		}
		remark(d.Err, w.Scenario.Note, w.Scenario.Warning, w.Net.Warnings().String(), w.Note, w.Warning)
		if d.Terminal && !d.JSON {
			remark(d.Out, w.Scenario.Title, "list shows what can happen, help the commands; Ctrl-C stops a long one.")
		}
		return console.New(w).Serve(cmd.Context(), d)
	})
	cmd.Flags().BoolVar(&d.JSON, "json", false, "answer each command with one line of JSON")
	cmd.Flags().BoolVar(&d.ASCII, "ascii", false, "spell the signs in replies in ASCII; JSON stays as it is")
	modelFlag(cmd, &opts.Model)
	return cmd
}

func checkCommand() *cobra.Command {
	var opts snapshots.Options
	const short = "Validate a model, scenario, dump or snapshot"
	cmd := oneArgument("check FILE", short, func(cmd *cobra.Command, name string) error {
		if scenarios.IsModel(name) {
			return checkModel(name)
		}
		return checkSource(cmd.Context(), name, opts)
	})
	modelFlag(cmd, &opts.Model)
	return cmd
}

// checkSource opens anything but a model. It fails if a snapshot does not replay as it was saved.
func checkSource(ctx context.Context, name string, opts snapshots.Options) error {
	w, err := console.Open(ctx, name, opts)
	if err != nil {
		return err
	}
	if err := w.Net.ViewErrors(); err != nil {
		return err
	}
	remark(os.Stderr, w.Scenario.Warning, w.Net.Warnings().String(), w.Warning)
	if w.Warning != "" {
		return console.ErrFailed
	}
	nodes := source.Count(len(w.Net.Nodes), "node")
	remark(os.Stdout, w.Scenario.Note, w.Note, fmt.Sprintf("%s: ok, %s, at step %d", name, nodes, w.Cursor()))
	return nil
}

// checkModel also lists, one a line, what it has taken for constructors, and what the model lacks before it can run.
func checkModel(name string) error {
	m, err := scenarios.OpenModel(name, "")
	if err != nil {
		return err
	}
	remark(os.Stderr, m.Warnings().String())
	if err := m.ViewErrors(); err != nil {
		return err
	}
	remark(os.Stdout, scenarios.ModelNote(name, ""), fmt.Sprintf("%s: ok, %s", name, source.Count(len(m.Processes), "process")))
	for _, e := range slices.Concat(m.Presumed(), m.Missing()) {
		place, _, _ := strings.Cut(e.Error(), "\n")
		remark(os.Stdout, place)
	}
	return nil
}

func importCommand() *cobra.Command {
	var around, domain, output string
	var hops uint16
	const short = "Write a dump or a generated network out as a scenario to edit"
	cmd := oneArgument("import DUMP", short, func(cmd *cobra.Command, name string) error {
		if cmd.Flags().Changed("hops") && around == "" {
			return errors.New("--hops needs --around NODE")
		}
		s, err := scenarios.OpenDomain(name, domain)
		if err != nil {
			return err
		}
		text, err := s.Editable(around, int(hops))
		if err != nil {
			return err
		}
		remark(os.Stderr, cmp.Or(s.Note, "only the nodes and links are written"), s.Warning)
		if output != "" {
			return create(map[string]string{output: text})
		}
		_, err = fmt.Print(text)
		return err
	})
	cmd.Flags().StringVar(&around, "around", "", "keep only the surroundings of this `node`")
	cmd.Flags().Uint16Var(&hops, "hops", 2, "the `number` of hops that the surroundings reach")
	cmd.Flags().StringVar(&domain, "domain", "", "read the graph with this `topology_id`, such as ipv4_1 (default: the first)")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write this new `file` instead of standard output")
	return cmd
}

func newCommand() *cobra.Command {
	var from string
	cmd := oneArgument("new NAME", "Write a model and a scenario to start from", func(_ *cobra.Command, name string) error {
		name = strings.TrimSuffix(name, ".awn")
		name = strings.TrimSuffix(name, ".toml")
		files, err := scenarios.Starter(name, from)
		if err != nil {
			return err
		}
		if err := create(files); err != nil {
			return err
		}
		remark(os.Stdout, "run it with: awndb "+forShell(name+".toml"))
		return nil
	})
	cmd.ValidArgsFunction = cobra.NoFileCompletions
	cmd.Flags().StringVar(&from, "from", "", "copy this built-in `model`: olsr, aodv, election or discovery")
	offer(cmd, "from", "olsr", "aodv", "election", "discovery")
	return cmd
}

// forShell puts a path in quotation marks if it has one of the usual characters that need them.
func forShell(path string) string {
	if strings.ContainsAny(path, " '()&;") {
		return `"` + path + `"`
	}
	return path
}

// create writes all of some files or none, and none if any of them exists.
func create(files map[string]string) (err error) {
	paths := slices.Sorted(maps.Keys(files))
	for _, path := range paths {
		if _, err := os.Lstat(path); err == nil {
			return source.PathError(path, os.ErrExist)
		}
	}
	var made []string // folders before what is in them
	defer func() {
		if err == nil {
			return
		}
		for _, path := range slices.Backward(made) {
			_ = os.Remove(path) // the first error says what is wrong
		}
	}()
	for _, path := range paths {
		dir, _ := filepath.Split(path)
		made = append(made, missingFolders(dir)...)
		if err := os.MkdirAll(cmp.Or(dir, "."), 0o777); err != nil {
			return source.PathError(path, err)
		}
		if err := writeNew(path, files[path]); err != nil {
			return err
		}
		made = append(made, path)
	}
	for _, path := range paths {
		remark(os.Stdout, "wrote "+path)
	}
	return nil
}

// writeNew writes a file, and replaces none that has any content.
func writeNew(path, text string) error {
	replaceNone := func(string) bool { return false }
	return snapshots.WriteFile(path, "new", replaceNone, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// missingFolders returns the folders that must be made for a folder to exist, the outermost first.
func missingFolders(dir string) []string {
	dir = source.Real(dir)
	_, err := os.Lstat(dir)
	isRoot := dir == filepath.Dir(dir)
	if isRoot || !errors.Is(err, os.ErrNotExist) {
		return nil
	}
	return append(missingFolders(filepath.Dir(dir)), dir)
}
