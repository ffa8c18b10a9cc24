using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Sbix.Drawing;

/// <summary>
/// Writes the report: one HTML file, put together from the files in Page/, that loads nothing from anywhere.
/// </summary>
internal static class HtmlReport
{
    private const string SbixReference =
        "Tria F, Caglioti E, Loreto V, Pagnani A (2010). A stochastic local search algorithm for distance-based phylogeny reconstruction. "
        + "Molecular Biology and Evolution 27(11):2587–2595. doi:10.1093/molbev/msq154";

    private const string TransferReference =
        "Lemoine F, Domelevo Entfellner JB, Wilkinson E, Correia D, Dávila Felipe M, De Oliveira T, Gascuel O (2018). "
        + "Renewing Felsenstein's phylogenetic bootstrap in the era of big data. Nature 556:452–456. doi:10.1038/s41586-018-0043-0";

    private const string LocalReference =
        "Guindon S, Dufayard JF, Lefort V, Anisimova M, Hordijk W, Gascuel O (2010). New algorithms and methods to estimate "
        + "maximum-likelihood phylogenies: assessing the performance of PhyML 3.0. Systematic Biology 59:307–321.";

    /// <summary>The modules of the page, each after those that it imports.</summary>
    private static readonly string[] Modules =
    [
        "data",
        "dom",
        "tree",
        "newick",
        "layout",
        "viewport",
        "room",
        "look",
        "scene",
        "plane",
        "plane-viewport",
        "plane-scene",
        "explorer",
        "gestures",
        "keyboard",
        "search",
        "panels",
        "save",
        "plot",
        "main",
    ];

    public static void Write(Stream output, ReportContent content)
    {
        content = SharedPaths.WithoutFolders(content);
        string script = Script();
        var settings = content.Settings.Select(setting =>
            $"<dt>{Escape(setting.Name)}</dt><dd>{Escape(setting.Value)}</dd>"
        );
        var slots = new Dictionary<string, string>
        {
            ["title"] = Escape(content.Title),
            ["scriptHash"] = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script))),
            ["style"] = Resource("report.css"),
            ["warnings"] = Section(
                "warnings",
                "Warnings",
                Wrap("ul", content.Warnings.Select(warning => $"<li>{Escape(warning)}</li>"))
            ),
            ["settings"] = Section("settings", "Settings", Wrap("dl", settings)),
            ["methods"] = Section("methods", "Methods", Methods(content)),
            ["data"] = ReportData.Serialize(content),
            ["script"] = script,
        };

        // One pass over the template, so that a name which looks like a slot stays a name.
        using var writer = new StreamWriter(output, new UTF8Encoding(false), leaveOpen: true);
        string[] pieces = Resource("report.html").Split(["{{", "}}"], StringSplitOptions.None);
        for (int piece = 0; piece < pieces.Length; piece++)
            writer.Write(piece % 2 == 0 ? pieces[piece] : slots[pieces[piece]]);
    }

    /// <summary>A page on disk cannot import modules, so they are joined into one, which needs no imports.</summary>
    private static string Script() =>
        string.Join(
            '\n',
            Modules
                .SelectMany(module => Resource($"{module}.js").Split('\n'))
                .Where(line => !line.StartsWith("import ", StringComparison.Ordinal))
        );

    private static string Methods(ReportContent content)
    {
        if (string.IsNullOrEmpty(content.Methods))
            return "";
        string[] references = content.SupportKind switch
        {
            SupportKind.Transfer => [SbixReference, TransferReference],
            SupportKind.Local => [SbixReference, LocalReference],
            _ => [SbixReference],
        };
        return $"<p>{Escape(content.Methods)}</p>"
            + string.Concat(references.Select(reference => $"<p class=\"note\">{Escape(reference)}</p>"));
    }

    private static string Section(string id, string heading, string body) =>
        body.Length == 0 ? "" : $"<section id=\"{id}\"><h2>{heading}</h2>{body}</section>";

    private static string Wrap(string tag, IEnumerable<string> items) =>
        string.Concat(items) is { Length: > 0 } inner ? $"<{tag}>{inner}</{tag}>" : "";

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Resource(string name)
    {
        using var reader = new StreamReader(
            typeof(HtmlReport).Assembly.GetManifestResourceStream($"Sbix.Drawing.Page.{name}")
                ?? throw new InvalidOperationException($"{name} is not embedded.")
        );
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
