using System.Text;
using System.Text.Unicode;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// Reads a PHYLIP alignment. The file does not say whether it is sequential or interleaved, or where its names
/// end, so each reading is tried on the first lines. Of those that add up, the one with the fewest distinct
/// symbols wins, because a wrong reading takes names for sites.
/// </summary>
internal sealed class PhylipAlignmentReader
{
    private const long TrialBytes = 1 << 20;
    private const int TrialTaxa = 3;

    private static readonly NameStyle[] Styles = [NameStyle.Word, NameStyle.TenColumns, NameStyle.Padded];

    private readonly LineReader lines;
    private readonly int taxa;
    private readonly int sites;
    private readonly Reading reading;
    private readonly bool isTrial;
    private readonly List<(string Name, long Line)> names = [];
    private readonly List<RowBuffer> rows = [];
    private long bytesRead;
    private int firstLineSites = -1;

    private PhylipAlignmentReader(LineReader lines, int taxa, int sites, Reading reading, bool isTrial) =>
        (this.lines, this.taxa, this.sites, this.reading, this.isTrial) = (lines, taxa, sites, reading, isTrial);

    private enum NameStyle
    {
        /// <summary>The first word (relaxed PHYLIP).</summary>
        Word,

        /// <summary>Exactly ten columns (strict PHYLIP).</summary>
        TenColumns,

        /// <summary>Up to a tab or two blanks (PAML).</summary>
        Padded,
    }

    private bool HasSeenEnough => isTrial && bytesRead > TrialBytes && rows.Count >= Math.Min(taxa, TrialTaxa);

    public static Alignment Read(LineReader lines, int taxa, int sites, ReadOptions options)
    {
        RowBuffer.RequireMemory(taxa, sites, lines.Source);
        var reader = new PhylipAlignmentReader(lines, taxa, sites, ChooseReading(lines, taxa, sites), isTrial: false);
        if (reader.ReadRows() is { } fault)
            throw fault;
        byte[][] sequences = RowBuffer.ToArrays(reader.rows);
        MatchSymbol.ResolveDots(sequences, options.Dots, lines);
        return SequenceRows.OfAlignedFormat(reader.CheckedNames(), sequences, options, lines.Context);
    }

    /// <summary>If no reading adds up, the one that gets furthest gives the best message.</summary>
    private static Reading ChooseReading(LineReader lines, int taxa, int sites)
    {
        (Reading Reading, long Score) best = (new Reading(NameStyle.Word, IsInterleaved: false), long.MinValue);
        for (int i = 0; i < 2 * Styles.Length; i++)
        {
            using LineReader.Bookmark start = lines.LookAhead();
            var trial = new PhylipAlignmentReader(
                lines,
                taxa,
                sites,
                new Reading(Styles[i / 2], IsInterleaved: i % 2 == 1),
                isTrial: true
            );
            long score = trial.ReadRows() is null ? long.MaxValue - trial.CountDistinctSymbols() : lines.Number;
            if (score > best.Score)
                best = (trial.reading, score);
        }
        return best.Reading;
    }

    private static int NameEnd(ReadOnlySpan<byte> line, NameStyle style)
    {
        ReadOnlySpan<byte> text = Words.TrimStart(line);
        int indent = line.Length - text.Length;
        if (style == NameStyle.Word)
            return indent + Words.First(text).Length;
        if (style == NameStyle.Padded)
            return indent
                + (int)
                    Math.Min(Math.Min((uint)text.IndexOf("  "u8), (uint)text.IndexOf((byte)'\t')), (uint)text.Length);

        // Columns are characters to an editor; the later bytes of a UTF-8 character start with the bits 10.
        int end = 0;
        for (int columns = 0; end < line.Length && (columns < PhylipRow.StrictNameWidth || line[end] >> 6 == 2); end++)
            columns += line[end] >> 6 == 2 ? 0 : 1;
        return end;
    }

    private static int CountSites(ReadOnlySpan<byte> text) =>
        text.Length - text.Count((byte)' ') - text.Count((byte)'\t');

    private InputException? ReadRows() => reading.IsInterleaved ? ReadInterleaved() : ReadSequential();

    private InputException? ReadSequential()
    {
        while (rows.Count < taxa && !HasSeenEnough)
        {
            if (!NextLine(out ReadOnlySpan<byte> line))
                return CutShort();
            RowBuffer row = StartRow(line);
            while (row.Length < sites && NextLine(out line))
            {
                if (row.Length + CountSites(line) > sites)
                    break;
                row.Append(line);
            }
            if (row.Length != sites)
                return WrongLength(rows.Count - 1, names[^1].Line, $"the header says {sites}");
        }
        return null;
    }

    private InputException? ReadInterleaved()
    {
        for (
            int taxon = 0;
            !HasSeenEnough && (taxon > 0 || rows.Count == 0 || rows[0].Length < sites);
            taxon = (taxon + 1) % taxa
        )
        {
            if (!NextLine(out ReadOnlySpan<byte> line))
                return rows.Count < taxa ? CutShort() : WrongLength(taxon, lines.Number, $"the header says {sites}");
            if (rows.Count < taxa)
                StartRow(line);
            else
                rows[taxon].Append(WithoutRepeatedName(line, names[taxon].Name));

            if (rows[taxon].Length > sites || rows[taxon].Length == 0)
                return WrongLength(taxon, lines.Number, $"the header says {sites}");
            if (rows[taxon].Length != rows[0].Length)
                return WrongLength(
                    taxon,
                    lines.Number,
                    $"{TaxonNames.Show(names[0].Name)} has {rows[0].Length} by this block"
                );
        }
        return null;
    }

    private bool NextLine(out ReadOnlySpan<byte> line)
    {
        bool found = lines.NextFilled(out line);
        bytesRead += line.Length;
        return found;
    }

    private RowBuffer StartRow(ReadOnlySpan<byte> line)
    {
        int end = NameEnd(line, reading.Style);
        if (firstLineSites < 0)
            firstLineSites = CountSites(line[end..]);

        // The trial may not have reached the first name with a blank in it.
        for (
            int i = 0;
            !isTrial && bytesRead > TrialBytes && i < Styles.Length && CountSites(line[end..]) != firstLineSites;
            i++
        )
            end = CountSites(line[NameEnd(line, Styles[i])..]) == firstLineSites ? NameEnd(line, Styles[i]) : end;

        ReadOnlySpan<byte> name = Words.Trim(line[..end]);
        names.Add((isTrial && !Utf8.IsValid(name) ? "" : lines.Decode(name), lines.Number));
        rows.Add(new RowBuffer(lines.Source, isTrial ? 0 : sites));
        rows[^1].Append(line[end..]);
        return rows[^1];
    }

    private static ReadOnlySpan<byte> WithoutRepeatedName(ReadOnlySpan<byte> line, string name) =>
        name.Length > 0
        && line.Length > name.Length + 2
        && Words.IsBlank(line[name.Length])
        && Ascii.Equals(line[..name.Length], name)
        && (Words.IsBlank(line[name.Length + 1]) || Words.Count(line) == 2 || name.Length > 1)
            ? line[name.Length..]
            : line;

    private int CountDistinctSymbols()
    {
        Span<bool> seen = stackalloc bool[256];
        foreach (RowBuffer row in rows)
        {
            foreach (byte symbol in row.Symbols)
                seen[symbol] = true;
        }
        return seen.Count(true);
    }

    private TaxonNames CheckedNames()
    {
        var checkedNames = new TaxonNames(lines.Source);
        foreach (var (name, line) in names)
        {
            string given = name.Length > 0 ? name : $"unnamed_{checkedNames.Count + 1}";
            if (name.Length == 0)
                lines.Context.Warn($"{lines.Source}: line {line}: a sequence has no name and is called '{given}'");
            checkedNames.Add(given, line);
        }
        return checkedNames;
    }

    private InputException CutShort() =>
        lines.Error(
            $"the file ends after {rows.Count} of {taxa} "
                + $"sequences{(rows.Count > 0 ? ", with " + TaxonNames.Show(names[^1].Name) : "")}; "
                + "it is cut short, or its header is wrong"
        );

    private InputException WrongLength(int taxon, long line, string expected) =>
        new(
            lines.Source,
            line,
            $"{TaxonNames.Show(names[taxon].Name)} has {rows[taxon].Length} sites, but {expected}; "
                + "check that the file is aligned and complete"
        );

    private sealed record Reading(NameStyle Style, bool IsInterleaved);
}
