using System.CommandLine;
using Sbix.Cli.Commands;
using Sbix.Distances;
using Sbix.Formats;

namespace Sbix.Cli;

/// <summary>The flags of every command that reads data for a tree.</summary>
internal sealed class InputFlags(SbixCommand command)
{
    private readonly Option<string> kind = command.AddOption(
        "--as",
        "KIND",
        "What the input is, where its content leaves that open: genomes, genotypes, alleles, characters, "
            + "words or trees."
    );

    private readonly Option<string> kmer = command.AddOption(
        "--kmer",
        "K",
        "For genomes, the length of the k-mers that are compared. [default: 21]"
    );

    private readonly Option<string> sketchSize = command.AddOption(
        "--sketch-size",
        "N",
        "For genomes, how many k-mers stand for each. [default: 10000]"
    );

    private readonly Option<string> minCount = command.AddOption(
        "--min-count",
        "N",
        "In reads, drop k-mers that are seen fewer times. [default: 2]"
    );

    private readonly Option<string> values = command.AddOption(
        "--values",
        "KIND",
        "What a matrix holds: distance, or similarity (ANI, identity) to convert it. [default: auto]"
    );

    private readonly Option<bool> average = command.AddSwitch(
        "--average",
        "Average the two values of each pair in an asymmetric matrix."
    );
    private readonly SequenceFlags text = new(command);
    private readonly AlignFlags aligning = new(command, mayBeAligned: true);

    /// <summary>A <paramref name="model"/> that suits only one kind of table settles the kind.</summary>
    public ReadOptions ToOptions(Flags flags, DistanceModel model) =>
        aligning.AddTo(text.ToOptions(flags), flags) with
        {
            Kind = flags.Choice<DataKind>(kind)
                ?? model switch
                {
                    DistanceModel.Alleles => DataKind.Alleles,
                    DistanceModel.Jaccard => DataKind.Characters,
                    DistanceModel.Cognates => DataKind.Words,
                    _ => DataKind.Auto,
                },
            KmerLength = flags.Integer(kmer, 1, ReadOptions.LongestKmer),
            SketchSize = flags.Integer(sketchSize, 1, ReadOptions.LargestSketch),
            MinCount = flags.Integer(minCount, 1),
            Values = flags.Choice<MatrixValues>(values) ?? default,
            AverageAsymmetry = flags.IsSet(average),
        };
}
