using System.CommandLine;
using Sbix.Formats;

namespace Sbix.Cli.Commands;

/// <summary>The flags that say whether and how sequences are aligned.</summary>
internal sealed class AlignFlags(SbixCommand command, bool mayBeAligned)
{
    private readonly Option<bool>? always = mayBeAligned
        ? command.AddSwitch(
            "--align",
            "Align the sequences anew, whatever their gaps. [default: if they have no gaps and differ in length]"
        )
        : null;
    private readonly Option<bool>? never = mayBeAligned
        ? command.AddSwitch("--no-align", "Never align; refuse sequences of unequal length.")
        : null;
    private readonly Option<bool> codons = command.AddSwitch(
        "--codons",
        "Align coding DNA by its translation, and keep the frame."
    );
    private readonly Option<string> code = command.AddOption(
        "--genetic-code",
        "N",
        "NCBI's translation table for --codons. [default: 1]"
    );

    public ReadOptions AddTo(ReadOptions options, Flags flags)
    {
        (bool isAlways, bool isNever) = (
            always is null || flags.IsSet(always),
            never is not null && flags.IsSet(never)
        );
        if (isNever && (isAlways || flags.IsSet(codons)))
            throw new UsageException("--no-align takes neither --align nor --codons");
        int? table = flags.Integer(code, 1);
        if (table is { } number && !ReadOptions.GeneticCodes.Contains(number))
            throw flags.Invalid(
                code,
                $"the number of one of NCBI's tables ({string.Join(", ", ReadOptions.GeneticCodes)})"
            );
        return options with
        {
            Align =
                isAlways ? AlignMode.Always
                : isNever ? AlignMode.Never
                : AlignMode.Auto,
            Codons = flags.IsSet(codons),
            GeneticCode = table,
        };
    }
}
