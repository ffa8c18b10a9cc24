using System.CommandLine;
using Sbix.Drawing;

namespace Sbix.Cli.Commands;

/// <summary>The flags that label, mark and collapse the parts of a drawn tree.</summary>
internal sealed class AnnotationFlags(SbixCommand command)
{
    private readonly Option<string> labels = command.AddOption(
        "--labels",
        "TEMPLATE",
        "Tip labels from --metadata: {column} is a value, {} the name, and *...* italics."
    );
    private readonly Option<string> clades = command.AddOption(
        "--clades",
        "COLUMN|FILE",
        "Mark and name these groups: a column of --metadata, or a table of a name and two taxa."
    );
    private readonly Option<string> style = command.AddOption(
        "--clade-style",
        "STYLE,...",
        "bracket, branches or box; or several. [default: bracket]"
    );
    private readonly Option<string> collapse = command.AddOption(
        "--collapse",
        "NAME,...",
        "Draw these clades as triangles."
    );
    private readonly Option<string> mostTips = command.AddOption(
        "--max-tips",
        "N",
        "Draw as many clades as triangles as it takes to have N tips."
    );
    private readonly Option<string> dots = command.AddOption(
        "--support-dots",
        "70,95",
        "Dots in place of support values, by up to three thresholds; 80/95 for pairs of values."
    );
    private readonly Option<string> heatMap = command.AddOption(
        "--heatmap",
        "A,B,...",
        "Numeric columns of --metadata beside the tips, on one scale."
    );
    private readonly Option<string> heatColours = Aliased(
        command.AddOption("--heatmap-colours", "LOW,...,HIGH", "Such as white,darkred. [default: viridis]")
    );
    private readonly Option<string> colours = Aliased(
        command.AddOption(
            "--colours",
            "VALUE=COLOUR,...",
            "Your own colours for values and clades, such as pig=#d55e00,bat=navy."
        )
    );
    private readonly Option<string> shorten = command.AddOption(
        "--shorten",
        "LENGTH|auto",
        "Draw longer branches at this length, with a break mark; auto for an outgroup's."
    );

    public FigureOptions AddTo(FigureOptions options, Flags flags, Session session)
    {
        if (flags.IsSet(heatMap) && options.Metadata is null)
            throw new UsageException("--heatmap needs --metadata TABLE");
        foreach (var (flag, needed) in new[] { (style, clades), (heatColours, heatMap) })
        {
            if (flags.IsSet(flag) && !flags.IsSet(needed))
                throw new UsageException($"{flag.Name} needs {needed.Name}");
        }
        string? source = flags.Text(clades);
        bool isColumn =
            source is not null
            && options.Metadata is { } table
            && (table.HasColumn(source) || !(source == "-" || Path.Exists(source)));
        if (source is not (null or "-") && !isColumn && !Path.Exists(source))
            throw new UsageException($"--clades: there is no file '{source}'; for a column, give --metadata TABLE");
        return options with
        {
            Labels = flags.Text(labels),
            CladeColumn = isColumn ? source : null,
            CladeTable = source is null || isColumn ? null : new CladeTable(session.Input(source), session.Context),
            CladeStyle = flags
                .Text(style)
                ?.Split(',')
                .Aggregate(default(CladeStyle), (all, word) => all | flags.Choice<CladeStyle>(style, word.Trim()))
                ?? options.CladeStyle,
            Collapsed = flags.Text(collapse),
            MostTips = flags.Integer(mostTips, 3),
            SupportDots = flags.Text(dots),
            HeatMap = flags.Text(heatMap),
            HeatColours = flags.Text(heatColours)?.Split(',', StringSplitOptions.TrimEntries),
            Colours = flags.Text(colours) is { } pairs ? ColoursIn(pairs, flags) : null,
            ShortensOutliers = flags.Text(shorten) == "auto",
            LongestBranch = flags.Text(shorten) is null or "auto"
                ? null
                : Flags.NumberIn(flags.Text(shorten)!, double.Epsilon)
                    ?? throw flags.Invalid(shorten, "a length above 0, or auto"),
        };
    }

    private static Option<string> Aliased(Option<string> option)
    {
        option.Aliases.Add(option.Name.Replace("colour", "color", StringComparison.Ordinal));
        return option;
    }

    /// <summary>A value may hold commas and equals signs; a colour has neither.</summary>
    private Dictionary<string, string> ColoursIn(string text, Flags flags)
    {
        Dictionary<string, string> chosen = [];
        string pending = "";
        foreach (string piece in text.Split(','))
        {
            int sign = piece.LastIndexOf('=');
            if (sign >= 0)
                chosen[(pending + piece[..sign]).Trim()] = piece[(sign + 1)..].Trim();
            pending = sign >= 0 ? "" : $"{pending}{piece},";
        }
        return pending == "" ? chosen : throw flags.Invalid(colours, "pairs such as pig=#d55e00,bat=navy");
    }
}
