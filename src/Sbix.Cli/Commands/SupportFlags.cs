using System.CommandLine;
using Sbix.Trees;

namespace Sbix.Cli.Commands;

/// <summary>The flags that choose how replicates become support values.</summary>
internal sealed class SupportFlags(SbixCommand command)
{
    private readonly Option<string> measure = command.AddOption(
        "--support",
        "MEASURE",
        "felsenstein, or transfer (TBE), which suits large trees; both in per cent. [default: felsenstein]"
    );

    private readonly Option<bool> transfer = command.AddSwitch("--tbe", "Short for --support transfer.");

    public bool IsSet(Flags flags) => flags.IsSet(measure) || flags.IsSet(transfer);

    public SupportMeasure Measure(Flags flags) =>
        (flags.Choice<SupportMeasure>(measure), flags.IsSet(transfer)) switch
        {
            (SupportMeasure.Felsenstein, true) => throw new UsageException("--tbe contradicts --support felsenstein"),
            (_, true) => SupportMeasure.Transfer,
            (var chosen, false) => chosen ?? SupportMeasure.Felsenstein,
        };
}
