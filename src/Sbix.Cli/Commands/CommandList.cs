using System.CommandLine;
using System.CommandLine.Help;

namespace Sbix.Cli.Commands;

/// <summary>The commands of the tool.</summary>
internal static class CommandList
{
    private static readonly (string Name, Func<SbixCommand> Create)[] Commands =
    [
        ("infer", () => new InferCommand()),
        ("align", () => new AlignCommand()),
        ("dist", () => new DistCommand()),
        ("add", () => new AddCommand()),
        ("simulate", () => new SimulateCommand()),
        ("experiment", () => new ExperimentCommand()),
        ("compare", () => new CompareCommand()),
        ("support", () => new SupportCommand()),
        ("root", () => new RootCommand()),
        ("prune", () => new PruneCommand()),
        ("draw", () => new DrawCommand()),
        ("clusters", () => new ClustersCommand()),
    ];

    /// <summary>
    /// The root command. If <paramref name="chosen"/> names a command only that one is built, which starts sooner.
    /// </summary>
    public static Command CreateRoot(string? chosen, Terminal terminal)
    {
        var root = new Command(
            "sbix",
            "Builds evolutionary trees from sequences, distances and other data.\n\nExample: sbix infer "
                + "genes.fasta -o genes.nwk"
        )
        {
            new HelpOption { Recursive = true },
            new VersionOption(),
        };
        bool known = Array.Exists(Commands, command => command.Name == chosen);
        foreach (var (name, create) in Commands)
        {
            if (!known || name == chosen)
                root.Add(create().BoundTo(terminal));
        }
        if (!known)
            root.Add(new Command(StandIn.FastTreeCommand.Name, StandIn.FastTreeCommand.Description));
        return root;
    }
}
