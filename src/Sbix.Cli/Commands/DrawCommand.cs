using System.CommandLine;
using System.Text;
using Sbix.Drawing;
using Sbix.Trees;

namespace Sbix.Cli.Commands;

internal sealed class DrawCommand : SbixCommand
{
    private const int MostTipsToPrint = 200;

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
    private readonly AnnotationFlags annotation;
    private readonly Option<string> paper;
    private readonly Option<string> fontSize;
    private readonly Option<string> itol;

    public DrawCommand()
        : base(
            "draw",
            "Draws a tree: as a figure for -o FILE.svg, .png or .pdf, or as a page to explore for -o FILE.html.",
            "sbix draw genes.nwk --midpoint --metadata samples.csv --colour-by host -o genes.svg"
        )
    {
        treeFile = AddArgument("TREE", "A Newick or NEXUS file.");
        metadata = new MetadataFlags(this);
        annotation = new AnnotationFlags(this);
        rooting = new RootingFlags(this);
        keepOrder = AddSwitch("--keep-order", "Keep the taxa in the order of the file, not with smaller clades first.");
        collapseBelow = AddOption(
            "--collapse-below",
            "VALUE",
            "Collapse branches with less support than this into polytomies."
        );
        layout = AddOption("--layout", "SHAPE", "rectangular, circular or unrooted. [default: rectangular]");
        paper = AddOption(
            "--page",
            "a4|letter|WxH",
            "Figures: the size on paper; W and H in millimetres. A tall tree's PDF gets more pages."
        );
        fontSize = AddOption("--font-size", "PT", "Figures: the size of the names in points. [default: 8]");
        width = AddOption("--width", "PIXELS", "Figures: the width of the tree without its names.");
        noNames = AddSwitch(
            "--no-names",
            "Figures: fit a tree of any size on a page, without names or (unless --min-support is given) support."
        );
        noSupport = AddSwitch("--no-support", "Figures: leave out the support values.");
        minSupport = AddOption("--min-support", "VALUE", "Figures: leave out support values below this.");
        itol = AddOption("--itol", "FOLDER", "Also write the tree and its annotation there, as iTOL's data sets.");
    }

    protected override void Run(Flags flags, Session session)
    {
        FigureOptions options = ReadOptions(flags, session);
        Tree tree = rooting.Apply(TreeFiles.ReadOne(flags.Text(treeFile), session), flags, session);
        try
        {
            var files = flags.IsSet(itol) ? Phylogeny.ForItol(tree, options, session.Context) : [];
            string[] paths = [.. files.Select(file => Path.Join(flags.Text(itol), file.Name))];
            if (flags.Text(itol) is { } folder)
                Directory.CreateDirectory(folder.Length > 0 ? folder : throw flags.Invalid(itol, "a folder"));
            session.CheckWritable(paths);
            WarnOfOlderFiles(flags.Text(itol), paths, session);
            session.WriteResult(stream => Phylogeny.Draw(stream, tree, options, session.Context));
            foreach (var (path, (_, text)) in paths.Zip(files))
                session.WriteFile(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
        if (
            options is { Format: FigureFormat.Pdf, Paper: null, MostTips: null, ShowsNames: true }
            && tree.LeafCount > MostTipsToPrint
        )
            session.Note(
                "This PDF is one large page. To print it, add --page a4, and for one readable sheet also --max-tips 60."
            );
    }

    private static void WarnOfOlderFiles(string? folder, string[] written, Session session)
    {
        string[] older = folder is null
            ? []
            :
            [
                .. Directory
                    .GetFiles(folder, "*.txt")
                    .Except(written)
                    .Select(path => Path.GetFileName(path))
                    .Order(StringComparer.Ordinal),
            ];
        if (older.Length > 0)
            session.Warn($"{folder}: also holds {string.Join(", ", older.Take(20))}, which this run did not write");
    }

    private PaperSize? PaperOf(Flags flags) =>
        flags.Text(paper)?.ToLowerInvariant() switch
        {
            null => null,
            "a4" => PaperSize.A4,
            "letter" => PaperSize.Letter,
            var text
                when Array.ConvertAll(text.Split('x'), side => Flags.NumberIn(side, 20, 5000))
                    is [{ } across, { } down] => new PaperSize(across, down),
            _ => throw flags.Invalid(paper, "a4, letter, or a size such as 170x230, in millimetres from 20 to 5000"),
        };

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
            && Array.Find<Option>([width, paper, fontSize, noNames, noSupport, minSupport], flags.IsSet)
                is { } figureFlag
        )
            throw new UsageException(
                $"{figureFlag.Name} is for figures; leave it out, or write to a .svg, .png or .pdf file"
            );
        return format;
    }

    private FigureOptions ReadOptions(Flags flags, Session session)
    {
        rooting.Check(flags);
        var options = new FigureOptions
        {
            Paper = PaperOf(flags),
            FontSize = flags.Number(fontSize, 1, 100),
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
        return annotation.AddTo(options, flags, session);
    }
}
