using System.CommandLine;
using Sbix.Inference;

namespace Sbix.Cli.Commands;

/// <summary>The flags that say how distances become a tree.</summary>
internal sealed class SearchFlags(SbixCommand command)
{
    private static readonly InferenceOptions Defaults = new();

    private readonly Option<string> method = command.AddOption(
        "--method",
        "NAME",
        "sbix, pauplin, nq, nj, bionj or bme. [default: sbix]"
    );
    private readonly Option<string> k = command.AddOption(
        "--k",
        "K",
        "The exponent of the frustration, from 0 up. [default: 5]"
    );
    private readonly Option<bool> exact = command.AddSwitch(
        "--exact",
        "Sum every quartet, as in the paper, in O(N^4) time."
    );
    private readonly Option<string> search = command.AddOption(
        "--search",
        "NAME",
        "greedy, or anneal (from a random tree unless --start is given). [default: greedy]"
    );

    private readonly Option<string> start = command.AddOption(
        "--start",
        "START",
        "auto, nj, bionj, bme, insert, random or a tree file. A named start gives the distance method alone; "
            + "add --effort normal for a likelihood search. [default: auto]"
    );

    private readonly Option<string> sweeps = command.AddOption(
        "--anneal-sweeps",
        "N",
        $"Sweeps over which annealing cools. [default: {Defaults.AnnealSweeps}]"
    );
    private readonly Option<string> beta = command.AddOption(
        "--anneal-beta",
        "BETA",
        $"The inverse temperature that annealing reaches. [default: {Defaults.AnnealBeta}]"
    );
    private readonly Option<bool> keepNegative = command.AddSwitch(
        "--keep-negative",
        "Keep negative branch lengths, which otherwise become 0."
    );
    private readonly Option<bool> keepTopology = command.AddSwitch(
        "--keep-topology",
        "With --start FILE: fit only the lengths and the model, and give the log-likelihood."
    );
    private readonly Option<string> constraint = command.AddOption(
        "--constraint",
        "FILE",
        "A tree on some of the taxa, perhaps with polytomies, that the result must agree with."
    );
    private readonly LikelihoodFlags likelihood = new(command);
    private readonly Option<string> seed = command.AddSeed();

    public InferenceOptions AddTo(InferenceOptions options, Flags flags, Session session)
    {
        string startName = flags.Text(start) ?? "auto";
        bool startIsFile = !Array.Exists(Enum.GetNames<StartMethod>(), name =>
            name.Equals(startName, StringComparison.OrdinalIgnoreCase)
        );
        if (flags.IsSet(keepTopology) && !startIsFile)
            throw new UsageException("--keep-topology needs the tree to keep, as --start FILE");
        options = likelihood.AddTo(options, flags, session) with
        {
            Method = flags.Choice<Method>(method) ?? default,
            K = flags.Number(k, 0) ?? Defaults.K,
            Exact = flags.IsSet(exact),
            Search = flags.Choice<SearchStrategy>(search) ?? default,
            Start = startIsFile ? default : flags.Choice<StartMethod>(start) ?? default,
            AnnealSweeps = flags.Integer(sweeps, 0) ?? Defaults.AnnealSweeps,
            AnnealBeta = flags.Number(beta, 0) ?? Defaults.AnnealBeta,
            KeepNegativeLengths = flags.IsSet(keepNegative),
            KeepTopology = flags.IsSet(keepTopology),
            Constraint = flags.Text(constraint) is { } file ? TreeFiles.ReadOne(file, session) : null,
            Seed = flags.Seed(seed) ?? Defaults.Seed,
        };
        return startIsFile ? options with { StartTree = TreeFiles.ReadOne(startName, session) } : options;
    }
}
