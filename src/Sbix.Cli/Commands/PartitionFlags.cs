using System.CommandLine;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;

namespace Sbix.Cli.Commands;

/// <summary>The flag that gives parts of an alignment a model and a rate of their own.</summary>
internal sealed class PartitionFlags(SbixCommand command)
{
    private readonly Option<string> path = command.AddOption(
        "--partitions",
        "FILE",
        "RAxML-style or NEXUS character sets, each with its own model and rate."
    );

    public InputFile? File(Flags flags, Session session) => flags.Text(path) is { } given ? session.Input(given) : null;

    /// <summary>The file is read for each data set, as its columns depend on what that excludes.</summary>
    public static InferenceOptions AddTo(InferenceOptions options, InputFile? file, Dataset data, RunContext context) =>
        file is null ? options : options with { Partitions = Phylogeny.ReadPartitions(file, data, context) };
}
