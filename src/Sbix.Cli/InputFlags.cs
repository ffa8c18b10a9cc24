using System.CommandLine;
using System.Text;
using Sbix.Cli.Commands;
using Sbix.Distances;
using Sbix.Formats;
using Sbix.Sequences;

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

    private readonly Option<string> format = command.AddOption(
        "--format",
        "NAME",
        "Input format: fasta, a2m, a3m, phylip, nexus, clustal, stockholm, mega, msf, pir, "
            + "table or pairs. [default: auto]"
    );

    private readonly Option<string> type = command.AddOption(
        "--type",
        "NAME",
        "What an alignment holds: dna, protein, binary or multistate. [default: auto]"
    );

    private readonly Option<string> dots = command.AddOption(
        "--dots",
        "MEANING",
        "What a dot in a sequence is: a gap, or a match with the first sequence. [default: auto]"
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
    private readonly Option<bool> wholeHeaders = command.AddSwitch(
        "--whole-headers",
        "Name FASTA sequences by their whole header, not its first word."
    );

    private readonly Option<bool> dropEmpty = command.AddSwitch(
        "--drop-empty",
        "Leave out taxa that have no data at all, with a warning."
    );

    private readonly Option<string> encoding = command.AddOption(
        "--encoding",
        "NAME",
        "Input encoding, such as windows-1250 or shift_jis. [default: auto]"
    );

    /// <summary>A <paramref name="model"/> that suits only one kind of table settles the kind.</summary>
    public ReadOptions ToOptions(Flags flags, DistanceModel model) =>
        new()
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
            Format = flags.Text(format)?.ToLowerInvariant() switch
            {
                "csv" or "tsv" or "xlsx" => InputFormat.Table,
                "a3m" => InputFormat.A2m,
                _ => flags.Choice<InputFormat>(format) ?? default,
            },
            Dots = flags.Choice<DotMeaning>(dots) ?? default,
            DataType = flags.Text(type) is null or "auto" ? null : flags.Choice<DataType>(type),
            Values = flags.Choice<MatrixValues>(values) ?? default,
            AverageAsymmetry = flags.IsSet(average),
            DropEmpty = flags.IsSet(dropEmpty),
            WholeHeaders = flags.IsSet(wholeHeaders),
            Encoding = flags.Text(encoding) is { } name and not "auto" ? FindEncoding(name, flags) : null,
        };

    private Encoding FindEncoding(string name, Flags flags)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw flags.Invalid(encoding, "the name of an encoding, such as windows-1250");
        }
    }
}
