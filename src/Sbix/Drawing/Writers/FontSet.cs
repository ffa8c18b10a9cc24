using System.Text;
using Sbix.Runtime;
using SkiaSharp;

namespace Sbix.Drawing;

/// <summary>
/// Finds a font for each letter of a figure: one like Helvetica if it has the letter, or else any that does.
/// </summary>
internal sealed class FontSet(IReadOnlyList<SKTypeface> faces, string source) : IDisposable
{
    private static readonly string[] Preferred =
    [
        "Helvetica",
        "Arial",
        "Liberation Sans",
        "Arimo",
        "Nimbus Sans",
        "Noto Sans",
        "DejaVu Sans",
    ];

    private readonly Dictionary<(Rune, bool IsBold, bool IsItalic), SKTypeface?> faceOfLetter = [];
    private readonly Dictionary<(SKTypeface, double Size, bool IsSlanted), SKFont> fonts = [];
    private string? firstIncomplete;
    private string? firstUnshaped;

    /// <summary>The fonts of the system and of the user, best first.</summary>
    public static List<SKTypeface> Installed()
    {
        SKFontManager system = SKFontManager.Default;
        IEnumerable<SKTypeface?> found = system
            .FontFamilies.SelectMany(family =>
                new[] { SKFontStyle.Normal, SKFontStyle.Bold, SKFontStyle.Italic }.Select(style =>
                    system.MatchFamily(family, style)
                )
            )
            .Concat(UserFontFiles().Select(file => SKTypeface.FromFile(file)));

        // With no font installed, Skia offers one without letters.
        return
        [
            .. found
                .OfType<SKTypeface>()
                .Where(face => face.GlyphCount > 0)
                .OrderBy(face =>
                    Array.IndexOf(Preferred, face.FamilyName) is var place and >= 0 ? place : Preferred.Length
                )
                .ThenBy(face => face.FamilyName, StringComparer.Ordinal),
        ];
    }

    /// <summary>The text of a label, cut wherever the font changes.</summary>
    public List<(string Text, SKFont Font)> Runs(Label label)
    {
        if (faces.Count == 0)
        {
            throw new InputException(
                source,
                "PNG and PDF need a font, and this machine has none; install the package fonts-liberation, "
                    + "put any .ttf file in ~/.fonts, or write SVG"
            );
        }
        var runs = new List<(string Text, SKFont Font)>();
        foreach (
            var (letter, isItalic) in label
                .Runs()
                .SelectMany(run => run.Text.EnumerateRunes().Select(letter => (letter, run.IsItalic)))
        )
        {
            SKTypeface? face = FaceOf(letter, label.IsBold, isItalic);
            if (NeedsShaping(letter))
                firstUnshaped ??= label.Text;
            if (face is null)
                firstIncomplete ??= label.Text;
            SKFont font = FontOf(face ?? faces[0], label.Size, isSlanted: isItalic && face?.IsItalic != true);
            if (runs.Count > 0 && runs[^1].Font == font)
                runs[^1] = (runs[^1].Text + letter, font);
            else
                runs.Add((letter.ToString(), font));
        }
        return runs;
    }

    public void WarnOfMissingLetters(RunContext context)
    {
        if (firstUnshaped is not null)
            context.Warn(
                $"{source}: PNG and PDF set letters one by one from left to right, "
                    + $"which is wrong for '{firstUnshaped}'; write SVG"
            );
        if (firstIncomplete is not null)
            context.Warn(
                $"{source}: no installed font has all the letters of '{firstIncomplete}'; install the Noto fonts, "
                    + "or write SVG"
            );
    }

    public void Dispose()
    {
        foreach (SKFont font in fonts.Values)
            font.Dispose();
    }

    /// <summary>
    /// Scripts that run from right to left, or whose letters join or change places: Hebrew to Myanmar, and Khmer.
    /// </summary>
    private static bool NeedsShaping(Rune letter) =>
        letter.Value
            is (>= 0x0590 and <= 0x109F)
                or (>= 0x1780 and <= 0x18AF)
                or (>= 0xFB1D and <= 0xFDFF)
                or (>= 0xFE70 and <= 0xFEFC);

    /// <summary>On Linux, Skia looks only in /usr/share/fonts, where the users of a cluster cannot write.</summary>
    private static IEnumerable<string> UserFontFiles()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MatchCasing = MatchCasing.CaseInsensitive,
            MaxRecursionDepth = 4,
        };
        string[] folders =
            home.Length == 0 ? [] : [Path.Combine(home, ".fonts"), Path.Combine(home, ".local", "share", "fonts")];
        return folders
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*.?tf", search))
            .Order(StringComparer.Ordinal);
    }

    private SKTypeface? FaceOf(Rune letter, bool isBold, bool isItalic)
    {
        if (!faceOfLetter.TryGetValue((letter, isBold, isItalic), out SKTypeface? found))
        {
            found = faces
                .OrderBy(face => face.IsItalic != isItalic)
                .ThenBy(face => face.IsBold != isBold)
                .FirstOrDefault(face => FontOf(face, 1).ContainsGlyph(letter.Value));
            faceOfLetter[(letter, isBold, isItalic)] = found;
        }
        return found;
    }

    /// <summary>Where no italic font has a letter, an upright one is slanted.</summary>
    private SKFont FontOf(SKTypeface face, double size, bool isSlanted = false)
    {
        if (!fonts.TryGetValue((face, size, isSlanted), out SKFont? font))
            fonts[(face, size, isSlanted)] = font = new SKFont(face, (float)size)
            {
                SkewX = isSlanted ? -0.2f : 0,
                Subpixel = true,
                LinearMetrics = true,
                Hinting = SKFontHinting.None,
            };
        return font;
    }
}
