using System.Buffers;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// Reads GCG's MSF alignments: free text, a line with "MSF:", a list of names and lengths, "//", and blocks of
/// sequences.
/// </summary>
internal static class MsfReader
{
    private const int MostLinesOfText = 100;
    private const int LongestLineOfText = 1000;

    private static readonly SearchValues<byte> RulerSymbols = SearchValues.Create("0123456789 \t"u8);

    public static Resemblance Recognise(FileHead head) =>
        head.Opening.FindMark(line => line.StartsWith("!!"u8) && line.IndexOf("_MULTIPLE_ALIGNMENT"u8) > 0) is { } mark
            ? Resemblance.SureAt(mark)
            : Resemblance.SureIf(!head.IsWorkbook && IsAhead(head.Lines));

    /// <summary>Whether the line with "MSF:" comes after no more than some free text.</summary>
    private static bool IsAhead(LineReader lines)
    {
        using LineReader.Bookmark start = lines.LookAhead();
        for (
            int seen = 0;
            seen < MostLinesOfText && lines.NextFilled(out ReadOnlySpan<byte> line) && line.Length < LongestLineOfText;
            seen++
        )
        {
            if (line.IndexOf("MSF:"u8) >= 0 && line.IndexOf("Type:"u8) > 0)
                return true;
        }
        return false;
    }

    public static Alignment Read(LineReader lines, ReadOptions options)
    {
        var names = new TaxonNames(lines.Source);
        List<int> lengths = ReadHeader(lines, names);
        int width = lengths.Max();
        RowBuffer.RequireMemory(names.Count, width, lines.Source);
        List<RowBuffer> rows = lengths.ConvertAll(_ => new RowBuffer(lines.Source, width));
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            bool isRuler = !line.ContainsAnyExcept(RulerSymbols);
            string name = lines.Decode(Words.Take(ref line));
            int taxon = names.IndexOf(name);
            if (isRuler && (taxon < 0 || Words.Count(line) <= 1))
                continue;
            if (taxon < 0)
                throw lines.Error(
                    $"{TaxonNames.Show(name)} is not among the names above '//'; spell it the same in both places"
                );
            rows[taxon].Append(line);
        }

        for (int taxon = 0; taxon < rows.Count; taxon++)
        {
            if (rows[taxon].Length < lengths[taxon])
            {
                throw new InputException(
                    lines.Source,
                    names.LineOf(taxon),
                    $"{TaxonNames.Show(names[taxon])} has {rows[taxon].Length} sites, but its Len is {lengths[taxon]}; "
                        + "check that the file is complete"
                );
            }

            // A sequence that is declared shorter than the others lacks its final gaps.
            while (rows[taxon].Length < width)
                rows[taxon].Append("-"u8);
        }
        return SequenceRows.OfAlignedFormat(names, RowBuffer.ToArrays(rows), options, lines.Context);
    }

    /// <summary>Fills <paramref name="names"/>, and returns the length that is declared for each.</summary>
    private static List<int> ReadHeader(LineReader lines, TaxonNames names)
    {
        List<int> lengths = [];
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            line = Words.Trim(line);
            if (line.StartsWith("//"u8) && lengths.Count > 0)
                return lengths;
            if (!line.StartsWith("Name:"u8))
                continue;
            names.Add(lines.Decode(Words.First(line["Name:".Length..])), lines.Number);
            int key = line.LastIndexOf("Len:"u8);
            if (
                key < 0
                || !int.TryParse(Words.First(line[(key + "Len:".Length)..]), out int length)
                || length is < 0 or > Limits.Sites
            )
                throw lines.Error(
                    $"the length of {TaxonNames.Show(names[names.Count - 1])} is not given; "
                        + "add 'Len:' and the number of sites"
                );
            lengths.Add(length);
        }
        throw lines.Error(
            "an MSF file lists its names and then has a line '//'; check that it is complete, or state its format",
            Remedy.StateFormat
        );
    }
}
