using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Sbix.Drawing;

/// <summary>
/// Writes the report: one HTML file, put together from the files in Page/, that loads nothing from anywhere.
/// </summary>
internal static class HtmlReport
{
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
        "clades",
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
            ["tables"] = string.Concat(content.Tables.Select(Table)),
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

    private static string Methods(ReportContent content) =>
        string.IsNullOrEmpty(content.Methods)
            ? ""
            : $"<p>{Escape(content.Methods)}</p>"
                + string.Concat(content.References.Select(work => $"<p class=\"note\">{Escape(work)}</p>"));

    /// <summary>A box that scrolls must take the focus, or the keyboard cannot reach its end.</summary>
    private static string Table(ReportTable table)
    {
        static string Row(string tag, string[] cells) =>
            Wrap("tr", cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"));
        string rows = Wrap("table", [Row("th", table.Headings), .. table.Rows.Select(row => Row("td", row))]);
        return $"<section><h2>{Escape(table.Title)}</h2><div class=\"table\" tabindex=\"0\">{rows}</div></section>";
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
