using System.CommandLine;
using Sbix.Cli.Output;
using Sbix.Inference;
using Sbix.Simulation.Experiments;

namespace Sbix.Cli.Commands;

internal sealed class ExperimentCommand : SbixCommand
{
    private static readonly ExperimentOptions Defaults = new();

    private readonly Argument<string> name;
    private readonly Option<string> replicates,
        plot,
        search,
        mostTaxa,
        seed;

    public ExperimentCommand()
        : base(
            "experiment",
            "Repeats one of the paper's experiments, and writes a TSV table and an SVG plot.",
            "sbix experiment mutation --replicates 20 -o mutation.tsv"
        )
    {
        name = AddArgument("NAME", "mutation, k, collapse, transfer, kimura or time.");
        replicates = AddOption("--replicates", "N", $"Simulations for each point. [default: {Defaults.Replicates}]");
        plot = AddOption("--plot", "FILE.svg", "Write the plot here. [default: beside the table of -o, or NAME.svg]");
        search = AddOption(
            "--search",
            "NAME",
            "greedy (from NJ) or anneal, in the first four experiments. [default: greedy]"
        );
        mostTaxa = AddOption("--max-taxa", "N", "Leave out larger trees, in collapse and time.");
        seed = AddSeed();
    }

    protected override void Run(Flags flags, Session session)
    {
        Experiment[] known = Enum.GetValues<Experiment>();
        int index = Array.FindIndex(known, candidate => Flags.NameOf(candidate) == flags.Text(name));
        if (index < 0)
            throw new UsageException(
                $"there is no experiment '{flags.Text(name)}'; "
                    + $"choose one of {string.Join(", ", known.Select(Flags.NameOf))}"
            );
        var options = new ExperimentOptions
        {
            Replicates = flags.Integer(replicates, 1, 1_000_000) ?? Defaults.Replicates,
            Search = flags.Choice<SearchStrategy>(search) ?? Defaults.Search,
            MostTaxa = flags.Integer(mostTaxa, 30) ?? Defaults.MostTaxa,
            Seed = flags.Seed(seed) ?? Defaults.Seed,
        };
        bool tableIsFile = session.OutputPath is { } table && table != "-" && !OutputFile.IsDevice(table);
        string plotPath = flags.Text(plot)
            ?? (tableIsFile ? Path.ChangeExtension(session.OutputPath!, ".svg") : flags.Text(name) + ".svg");
        session.CheckWritable(plotPath);

        ExperimentResult result = Phylogeny.Repeat(known[index], options, session.Context);
        session.WriteFile(plotPath, result.WritePlot);
        session.WriteResult(result.WriteTable);
        session.Note($"Plot: {plotPath}");
    }
}
