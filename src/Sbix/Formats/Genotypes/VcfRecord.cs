using System.Buffers.Binary;
using System.Text;
using Sbix.Distances.Kinds;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>Parses the lines of one VCF, on any number of threads.</summary>
internal sealed class VcfRecord(string[] samples, string source, VcfSigns signs)
{
    public const int FixedColumns = 9;

    public void Parse(ReadOnlySpan<byte> line, long number, SiteWriter site)
    {
        Span<Range> columns = stackalloc Range[FixedColumns];
        int start = 0;
        for (int column = 0; column < FixedColumns; column++)
        {
            int length = line[start..].IndexOf((byte)'\t');
            columns[column] = length >= 0 ? start..(start + length) : throw CutShort(number, 0);
            start += length + 1;
        }

        ReadOnlySpan<byte> format = line[columns[8]],
            calls = line[start..].TrimEnd("\t "u8);
        if (line[0] == '#')
            throw Fault(number, "a second header begins; join files with `bcftools concat`, or give them one by one");
        if (
            line[columns[6]] is not ([(byte)'.' or (byte)'0'] or [])
            && !Ascii.EqualsIgnoreCase(line[columns[6]], "PASS"u8)
        )
            signs.Add(VcfSigns.Sign.FailedFilter);
        if (format.SequenceEqual("GT"u8) || format.StartsWith("GT:"u8))
        {
            ParseGenotypes(line[columns[3]], line[columns[4]], calls, new VcfDepth(format, calls), number, site);
        }
        else if (format.SequenceEqual("AB"u8))
        {
            ParseBases(calls, number, site);
        }
        else if (VcfDepth.FieldOf(format, "GT"u8) > 0)
        {
            throw Fault(number, $"FORMAT is {LineReader.Show(format)}, which does not start with GT; put that first");
        }
        else
        {
            signs.Add(VcfSigns.Sign.NoGenotypes);
            for (int sample = 0; sample < samples.Length; sample++)
                site.Set(sample, CallBlock.NoCall, CallBlock.NoCall);
            site.EndSite([], isDiploid: false);
        }
    }

    /// <summary>
    /// Removes an allele's number, or a dot, from the start of <paramref name="text"/>; -1 if there is neither.
    /// </summary>
    private static int TakeAllele(ref ReadOnlySpan<byte> text, int alleles)
    {
        int allele = 0,
            digits = 0;
        for (; digits < text.Length && char.IsAsciiDigit((char)text[digits]) && allele < alleles; digits++)
            allele = (10 * allele) + (text[digits] - '0');
        bool isDot = text.StartsWith((byte)'.');
        text = text[(isDot ? 1 : digits)..];
        return isDot ? CallBlock.NoCall
            : digits > 0 && allele < alleles ? allele
            : -1;
    }

    /// <summary>
    /// Reads on while calls are two digits and nothing else, as nearly all are in large files. Returns the next sample.
    /// </summary>
    private static int TakePlainCalls(ref ReadOnlySpan<byte> calls, int sample, int end, int alleles, SiteWriter site)
    {
        ReadOnlySpan<byte> rest = calls;
        (byte[] firsts, byte[] seconds, uint limit) = (site.First, site.Second, (uint)Math.Min(alleles, 10));
        for (; sample < end && rest.Length >= 4; sample++, rest = rest[4..])
        {
            uint call = BinaryPrimitives.ReadUInt32LittleEndian(rest),
                marks = call & 0xFF00FF00;
            uint first = (call & 0xFF) - '0',
                second = ((call >> 16) & 0xFF) - '0';
            if (
                marks is not (('\t' << 24) | ('/' << 8) or ('\t' << 24) | ('|' << 8))
                || first >= limit
                || second >= limit
            )
                break;
            (firsts[sample], seconds[sample]) = ((byte)first, (byte)second);
        }
        calls = rest;
        return sample;
    }

    private void ParseGenotypes(
        ReadOnlySpan<byte> reference,
        ReadOnlySpan<byte> alternatives,
        ReadOnlySpan<byte> calls,
        VcfDepth depth,
        long number,
        SiteWriter site
    )
    {
        Span<byte> bases = stackalloc byte[CallBlock.NoCall];
        Span<bool> isNoBase = stackalloc bool[CallBlock.NoCall];
        (bases[0], int alleles) = (CallBlock.BaseOf(reference), 1);
        isNoBase[0] = reference.Length == 1 && bases[0] == Alphabet.Missing;
        foreach (Range range in alternatives.Split((byte)','))
        {
            if (alternatives is [(byte)'.'])
                break;
            if (alleles == bases.Length)
                throw Fault(number, Limits.Exceeded("the number of alleles", bases.Length));
            bases[alleles] = CallBlock.BaseOf(alternatives[range]);
            isNoBase[alleles] = alternatives[range].Length == 1 && bases[alleles] == Alphabet.Missing;
            alleles++;
        }

        bool isDiploid = false;
        int withoutReads = 0;
        for (int sample = 0; sample < samples.Length; sample++)
        {
            int next = TakePlainCalls(ref calls, sample, samples.Length - 1, alleles, site);
            (isDiploid, sample) = (isDiploid || next > sample, next);
            ReadOnlySpan<byte> cell = TakeCell(ref calls, sample, number);
            isDiploid |= ParseCall(cell, sample, alleles, number, site);
            if (depth.MayBeZero && site.First[sample] != CallBlock.NoCall && depth.IsZero(cell))
            {
                site.Set(sample, CallBlock.NoCall, CallBlock.NoCall);
                withoutReads++;
            }
        }
        if (withoutReads > 0)
            signs.Add(VcfSigns.Sign.CallWithoutReads, withoutReads);

        // In haploid calls from an alignment, '*', '-' and N stand for its gaps and unknown bases.
        for (byte allele = 0; !isDiploid && allele < alleles; allele++)
        {
            if (!isNoBase[allele])
                continue;
            site.First.AsSpan().Replace(allele, CallBlock.NoCall);
            site.Second.AsSpan().Replace(allele, CallBlock.NoCall);
        }
        site.EndSite(bases, isDiploid);
    }

    /// <summary>Returns whether the call has two known alleles.</summary>
    private bool ParseCall(ReadOnlySpan<byte> cell, int sample, int alleles, long number, SiteWriter site)
    {
        ReadOnlySpan<byte> rest = cell is [(byte)'/' or (byte)'|', ..] ? cell[1..] : cell;
        int first = TakeAllele(ref rest, alleles),
            second = first;
        bool hasTwo = rest is [(byte)'/' or (byte)'|', ..];
        if (hasTwo)
        {
            rest = rest[1..];
            second = TakeAllele(ref rest, alleles);
        }
        if (first < 0 || second < 0 || rest is not ([] or [(byte)':', ..]))
        {
            string problem =
                rest is [(byte)'/' or (byte)'|', ..] && second >= 0
                    ? "which has more than two alleles; only haploid and diploid calls can be read"
                    : $"which is no genotype of the {alleles} alleles there; check that the line is complete";
            throw Fault(number, $"{TaxonNames.Show(samples[sample])} has {LineReader.Show(cell)}, {problem}");
        }
        if (first != second && Math.Max(first, second) == CallBlock.NoCall)
            signs.Add(VcfSigns.Sign.HalfCall);
        site.Set(sample, (byte)first, (byte)second);
        return hasTwo && site.First[sample] != CallBlock.NoCall;
    }

    /// <summary>Gubbins writes each sample's base.</summary>
    private void ParseBases(ReadOnlySpan<byte> calls, long number, SiteWriter site)
    {
        for (int sample = 0; sample < samples.Length; sample++)
        {
            ReadOnlySpan<byte> cell = TakeCell(ref calls, sample, number);
            if (cell.Length != 1 || char.IsAsciiDigit((char)cell[0]))
                throw Fault(
                    number,
                    $"{TaxonNames.Show(samples[sample])} has {LineReader.Show(cell)}, which is no base; correct it"
                );
            site.Set(sample, CallBlock.BaseOf(cell), CallBlock.BaseOf(cell));
        }
        site.EndSite([0, 1, 2, 3], isDiploid: false);
    }

    private ReadOnlySpan<byte> TakeCell(scoped ref ReadOnlySpan<byte> calls, int sample, long number)
    {
        if (calls.IsEmpty)
            throw CutShort(number, sample);
        int end = calls.IndexOf((byte)'\t');
        if (end >= 0 && sample == samples.Length - 1)
            throw Fault(number, $"the line has more calls than the {samples.Length} samples; check it and the header");
        ReadOnlySpan<byte> cell = end < 0 ? calls : calls[..end];
        calls = end < 0 ? default : calls[(end + 1)..];
        return cell;
    }

    private InputException Fault(long number, string problem) => new(source, number, problem);

    private InputException CutShort(long number, int calls) =>
        Fault(
            number,
            $"the line has calls for {calls} of the {samples.Length} samples; check that the file is complete"
        );
}
