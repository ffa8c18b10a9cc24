using System.CommandLine;
using Sbix.Drawing;
using Sbix.Trees;

namespace Sbix.Cli.Commands;

internal sealed class DrawCommand : SbixCommand
{
    private readonly Argument<string> treeFile;
    private readonly Option<string> collapseBelow,
        layout,
        width,
        minSupport;
    private readonly Option<bool> keepOrder,
        noNames,
        noSupport;
    private readonly MetadataFlags metadata;
    private readonly RootingFlags rooting;

    public DrawCommand()
        : base(
            "draw",
            "Draws a tree: as a figure for -o FILE.svg, .png or .pdf, or as a page to explore for -o FILE.html.",
            "sbix draw genes.nwk --midpoint --metadata samples.csv --colour-by host -o genes.svg"
        )
    {
        treeFile = AddArgument("TREE", "A Newick or NEXUS file.");
        metadata = new MetadataFlags(this);
        rooting = new RootingFlags(this);
        keepOrder = AddSwitch("--keep-order", "Keep the taxa in the order of the file, not with smaller clades first.");
        collapseBelow = AddOption(
            "--collapse-below",
            "VALUE",
            "Collapse branches with less support than this into polytomies."
        );
        layout = AddOption("--layout", "SHAPE", "rectangular, circular or unrooted. [default: rectangular]");
        width = AddOption("--width", "PIXELS", "Figures: the width of the tree without its names.");
        noNames = AddSwitch(
            "--no-names",
            "Figures: fit a tree of any size on a page, without names or (unless --min-support is given) support."
        );
        noSupport = AddSwitch("--no-support", "Figures: leave out the support values.");
        minSupport = AddOption("--min-support", "VALUE", "Figures: leave out support values below this.");
    }

    protected override void Run(Flags flags, Session session)
    {
        FigureOptions options = ReadOptions(flags, session);
        Tree tree = rooting.Apply(TreeFiles.ReadOne(flags.Text(treeFile), session), flags, session);
        session.WriteResult(stream => Phylogeny.Draw(stream, tree, options, session.Context));
    }

    private FigureFormat FormatOf(string? output, Flags flags)
    {
        FigureFormat format = Path.GetExtension(output ?? "").ToLowerInvariant() switch
        {
            "" or ".svg" => FigureFormat.Svg,
            ".png" => FigureFormat.Png,
            ".pdf" => FigureFormat.Pdf,
            ".html" or ".htm" => FigureFormat.Html,
            _ => throw new UsageException($"cannot draw '{output}'; end its name in .svg, .png, .pdf or .html"),
        };
        if (
            format == FigureFormat.Html
            && Array.Find<Option>([width, noNames, noSupport, minSupport], flags.IsSet) is { } figureFlag
        )
            throw new UsageException(
                $"{figureFlag.Name} is for figures; leave it out, or write to a .svg, .png or .pdf file"
            );
        return format;
    }

    private FigureOptions ReadOptions(Flags flags, Session session)
    {
        rooting.Check(flags);
        return new FigureOptions
        {
            Format = FormatOf(session.OutputPath, flags),
            Layout = flags.Choice<FigureLayout>(layout) ?? FigureLayout.Rectangular,
            TreeWidth = flags.Number(width, 50, 100_000),
            ShowsNames = !flags.IsSet(noNames),
            ShowsSupport = !flags.IsSet(noSupport) && (!flags.IsSet(noNames) || flags.IsSet(minSupport)),
            MinSupport = flags.Number(minSupport, 0) ?? double.NegativeInfinity,
            KeepsOrder = flags.IsSet(keepOrder),
            CollapseBelow = flags.Number(collapseBelow, 0),
            Metadata = metadata.Read(flags, session),
            Warnings = session.Warnings,
        };
    }
}
