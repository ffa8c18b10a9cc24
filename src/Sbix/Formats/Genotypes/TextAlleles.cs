using Sbix.Distances.Kinds;

namespace Sbix.Formats;

/// <summary>Numbers the alleles of PLINK's text files, whose calls are two words, or one of two symbols.</summary>
internal sealed class TextAlleles(LineReader lines)
{
    /// <summary>An allele of one symbol is numbered by that, and a longer one from here on, within its site.</summary>
    private const int FirstLongAllele = 0x80;

    private readonly Dictionary<int, List<string>> longAlleles = [];

    /// <summary>The base of each number.</summary>
    public static byte[] Bases { get; } =
    [.. Enumerable.Range(0, CallBlock.NoCall).Select(symbol => CallBlock.BaseOf([(byte)symbol]))];

    /// <summary>Whether all words are two symbols that cannot be one allele's number, as in AG or 00.</summary>
    public static bool LooksCompound(ReadOnlySpan<byte> calls)
    {
        while (Words.Take(ref calls) is { IsEmpty: false } word)
        {
            if (word.Length != 2 || word.ContainsAnyInRange((byte)'5', (byte)'9'))
                return false;
        }
        return true;
    }

    /// <summary>Fills <paramref name="alleles"/>. <paramref name="siteOf"/> gives the site of each call.</summary>
    public void Read(ReadOnlySpan<byte> calls, bool isCompound, Span<byte> alleles, Func<int, int> siteOf)
    {
        for (int call = 0; 2 * call < alleles.Length; call++)
        {
            ReadOnlySpan<byte> word = Words.Take(ref calls);
            if (isCompound && word.Length != 2)
                throw lines.Error($"{LineReader.Show(word)} is no compound genotype of two letters; correct it");
            alleles[2 * call] = NumberOf(isCompound ? word[..1] : word, call, siteOf);
            alleles[(2 * call) + 1] = NumberOf(isCompound ? word[1..] : Words.Take(ref calls), call, siteOf);
        }
    }

    private byte NumberOf(ReadOnlySpan<byte> allele, int call, Func<int, int> siteOf)
    {
        if (allele is [< FirstLongAllele and var symbol])
            return symbol is (byte)'0' or (byte)'N' or (byte)'.' or (byte)'?'
                ? CallBlock.NoCall
                : (byte)char.ToUpperInvariant((char)symbol);
        string text = lines.Decode(allele);
        if (text is "NA" or "-9" or "-1" or "00" or "000")
            return CallBlock.NoCall;
        int site = siteOf(call);
        if (!longAlleles.TryGetValue(site, out List<string>? known))
            longAlleles[site] = known = [];
        if (!known.Contains(text))
            known.Add(text);
        return known.Count <= CallBlock.NoCall - FirstLongAllele
            ? (byte)(FirstLongAllele + known.IndexOf(text))
            : throw lines.Error(
                Limits.Exceeded($"the number of alleles at site {site + 1}", CallBlock.NoCall - FirstLongAllele)
            );
    }
}
