using System.CommandLine;
using Sbix.Drawing;
using Sbix.Formats;
using Sbix.Trees;

namespace Sbix.Cli.Commands;

internal sealed class DrawCommand : SbixCommand
{
    private readonly Argument<string> treeFile;
    private readonly Option<string> metadata, colourBy, layout, width, minSupport;
    private readonly Option<bool> keepOrder, noNames, noSupport;
    private readonly RootingFlags rooting;

    public DrawCommand()
        : base(
            "draw",
            "Draws a tree: as a figure for -o FILE.svg, or as a page to explore for -o FILE.html.",
            "sbix draw genes.nwk --midpoint --metadata samples.csv --colour-by host -o genes.svg")
    {
        treeFile = AddArgument("TREE", "A Newick or NEXUS file.");
        metadata = AddOption(
            "--metadata", "TABLE", "Colour the tips from this CSV, TSV or xlsx table, which has a header and a row for each taxon.");
        colourBy = AddOption("--colour-by", "COLUMN", "The column to colour by. [default: the first beside the names]");
        colourBy.Aliases.Add("--color-by");
        rooting = new RootingFlags(this);
        keepOrder = AddSwitch("--keep-order", "Keep the taxa in the order of the file, not with smaller clades first.");
        layout = AddOption("--layout", "SHAPE", "SVG: rectangular or circular. [default: rectangular]");
        width = AddOption("--width", "PIXELS", "SVG: the width of the tree without its names.");
        noNames = AddSwitch("--no-names", "SVG: fit a tree of any size on a page, without names or (unless --min-support is given) support.");
        noSupport = AddSwitch("--no-support", "SVG: leave out the support values.");
        minSupport = AddOption("--min-support", "VALUE", "SVG: leave out support values below this.");
    }

    protected override void Run(Flags flags, Session session)
    {
        FigureOptions options = ReadOptions(flags, session);
        Tree tree = rooting.Apply(TreeFiles.ReadOne(flags.Text(treeFile), session), flags, session);
        session.WriteResult(stream => Phylogeny.Draw(stream, tree, options, session.Context));
    }

    private bool IsPage(Flags flags, string? output)
    {
        bool isPage = Path.GetExtension(output ?? "").ToLowerInvariant() switch
        {
            "" or ".svg" => false,
            ".html" or ".htm" => true,
            _ => throw new UsageException($"cannot draw '{output}'; end its name in .svg or .html, and convert the SVG for other formats"),
        };
        if (isPage && Array.Find<Option>([layout, width, noNames, noSupport, minSupport], flags.IsSet) is { } figureFlag)
            throw new UsageException($"{figureFlag.Name} is for SVG figures; leave it out, or write to a .svg file");
        return isPage;
    }

    private FigureOptions ReadOptions(Flags flags, Session session)
    {
        rooting.Check(flags);
        if (flags.IsSet(colourBy) && !flags.IsSet(metadata))
            throw new UsageException("--colour-by needs --metadata TABLE");
        return new FigureOptions
        {
            Format = IsPage(flags, session.OutputPath) ? FigureFormat.Html : FigureFormat.Svg,
            Layout = flags.Choice<FigureLayout>(layout) ?? FigureLayout.Rectangular,
            TreeWidth = flags.Number(width, 50, 100_000),
            ShowsNames = !flags.IsSet(noNames),
            ShowsSupport = !flags.IsSet(noSupport) && (!flags.IsSet(noNames) || flags.IsSet(minSupport)),
            MinSupport = flags.Number(minSupport, 0) ?? double.NegativeInfinity,
            KeepsOrder = flags.IsSet(keepOrder),
            Metadata = flags.Text(metadata) is { } table ? session.Input(table) : null,
            ColourBy = flags.Text(colourBy),
            Warnings = session.Warnings,
        };
    }
}
