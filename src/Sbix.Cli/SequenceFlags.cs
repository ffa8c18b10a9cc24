using System.CommandLine;
using System.Text;
using Sbix.Cli.Commands;
using Sbix.Formats;
using Sbix.Sequences;

namespace Sbix.Cli;

/// <summary>The flags of every command that may read sequences.</summary>
internal sealed class SequenceFlags(SbixCommand command)
{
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

    public ReadOptions ToOptions(Flags flags) =>
        new()
        {
            Format = flags.Text(format)?.ToLowerInvariant() switch
            {
                "csv" or "tsv" or "xlsx" => InputFormat.Table,
                "a3m" => InputFormat.A2m,
                _ => flags.Choice<InputFormat>(format) ?? default,
            },
            Dots = flags.Choice<DotMeaning>(dots) ?? default,
            DataType = flags.Text(type) is null or "auto" ? null : flags.Choice<DataType>(type),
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
