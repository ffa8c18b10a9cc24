using System.CommandLine;
using System.Globalization;
using Sbix.Inference;

namespace Sbix.Cli.Commands;

/// <summary>The flags of `infer` that label edges with their support.</summary>
internal sealed class BootstrapFlags(SbixCommand command)
{
    private readonly Option<string> count = command.AddOption(
        "--bootstrap",
        "N",
        "Label the edges with their support in N replicates, in per cent."
    );
    private readonly Option<string> ultrafast = command.AddOption(
        "--ufboot",
        "N",
        "Label the edges with ultrafast bootstrap support in N replicates, such as 1000; needs an alignment."
    );
    private readonly SupportFlags support = new(command);
    private readonly Option<string> save = command.AddOption(
        "--save-replicates",
        "FILE",
        "Also write the replicate trees here, one a line."
    );
    private readonly Option<string> range = command.AddOption(
        "--replicate-range",
        "FIRST-LAST",
        "Print only these replicate trees, counted from 1, for 'sbix support'."
    );
    private readonly Option<bool> margins = command.AddSwitch(
        "--margins",
        "Label the edges with their frustration margin, from 0 to 1; needs no replicates."
    );

    private readonly Option<bool> local = command.AddSwitch(
        "--local-support",
        "Label the edges with SH-aLRT support, in per cent; needs an alignment, but no replicates."
    );

    public string? SavePath(Flags flags) => flags.Text(save);

    public InferenceOptions AddTo(InferenceOptions options, Flags flags)
    {
        int replicates = flags.Integer(count, 0) ?? 0;
        int quick = flags.Integer(ultrafast, 0) ?? 0;
        if (quick > 0 && (replicates > 0 || flags.IsSet(range)))
            throw new UsageException(
                "--ufboot cannot stand beside --bootstrap or --replicate-range; give one kind of bootstrap"
            );
        if (replicates + quick == 0 && (support.IsSet(flags) || flags.IsSet(save)))
            throw new UsageException("--support, --tbe and --save-replicates need --bootstrap N or --ufboot N");
        if ((replicates + quick > 0 || flags.IsSet(local)) && flags.IsSet(margins))
            throw new UsageException(
                "margins cannot stand beside other support, so give --margins without --bootstrap, "
                    + "--ufboot and --local-support"
            );
        return options with
        {
            Bootstrap = replicates,
            UltrafastBootstrap = quick,
            Support = support.Measure(flags),
            Margins = flags.IsSet(margins),
            LocalSupport = flags.IsSet(local),
        };
    }

    public (int First, int Last)? Range(Flags flags)
    {
        if (flags.Text(range) is not { } text)
            return null;
        int most = flags.Integer(count, 0) ?? int.MaxValue;
        if (
            text.Split('-') is [var from, var to]
            && int.TryParse(from, CultureInfo.InvariantCulture, out int first)
            && int.TryParse(to, CultureInfo.InvariantCulture, out int last)
            && first >= 1
            && first <= last
            && last <= most
        )
        {
            return (first, last);
        }
        throw flags.Invalid(range, "a range such as 1-50, within the number of replicates");
    }
}
