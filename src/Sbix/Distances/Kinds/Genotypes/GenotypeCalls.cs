using System.Numerics;
using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Distances.Kinds;

/// <summary>The genotypes of samples at variant sites, in two bits a call where a site has two alleles.</summary>
internal sealed class GenotypeCalls : Dataset
{
    private const int MostStates = 36;

    /// <summary>Up to this share of odd sites do not change how the others are read.</summary>
    private const double OddShare = 0.1;

    /// <summary>Four times as many still fit in 32 bits.</summary>
    private const int MostSites = 500_000_000;

    public GenotypeCalls(string source, string[] names, IReadOnlyList<CallBlock> blocks)
        : base(source, names)
    {
        Blocks = blocks;
        long sites = blocks.Sum(block => (long)block.SiteCount);
        if (sites == 0)
            throw new InputException(source, "holds no sites; check the step that made it");
        SiteCount =
            sites <= MostSites ? (int)sites : throw new InputException(source, "has over 500,000,000 sites; thin them");
    }

    public IReadOnlyList<CallBlock> Blocks { get; }

    public int SiteCount { get; }

    /// <summary>Whether the file gives one allele for a call, at all but a few sites.</summary>
    public bool IsHaploid => Blocks.Sum(block => block.DiploidSites) <= OddShare * SiteCount;

    /// <summary>
    /// Whether each sample has one state at nearly every site, be it written once or twice, so that the calls are an
    /// alignment.
    /// </summary>
    public bool AreSequences =>
        HeterozygousSites <= OddShare * SiteCount && Blocks.All(block => block.MostAlleles <= MostStates);

    private int HeterozygousSites => Blocks.Sum(block => block.HeterozygousSites);

    internal override Dataset OfTaxa(int[] kept) =>
        new GenotypeCalls(Source, NamesOf(kept), [.. Blocks.Select(block => block.OfSamples(kept))]);

    internal override bool IsEmpty(int taxon) => !Blocks.Any(block => block.IsCalled(taxon));

    /// <summary>The calls as DNA if most sites are SNPs, and otherwise as numbered states.</summary>
    public Alignment ToAlignment(RunContext context)
    {
        MemoryBudget.Require(
            (double)TaxonCount * SiteCount,
            Source,
            "an alignment of the calls",
            "use fewer sites, or the model ibs"
        );
        int others = Blocks.Sum(block => block.OtherSites);
        bool isDna = 2 * others <= SiteCount;
        if (!isDna)
            context.Note(
                $"{Source}: most alleles are not single bases, so they are plain states; "
                    + "keep only SNPs for a model of DNA"
            );
        else if (others > 0)
            context.Note(
                Invariant($"{Source}: {others:N0} sites have indels or other long alleles; ")
                    + ("each such allele counts like one more base")
            );
        if (HeterozygousSites > 0)
            context.Warn(
                Invariant($"{Source}: nearly all calls have one allele, so the heterozygous ones, ")
                    + Invariant($"at {HeterozygousSites:N0} sites, count as missing")
            );
        var rows = new byte[TaxonCount][];
        for (int taxon = 0; taxon < rows.Length; taxon++)
            Array.Fill(rows[taxon] = new byte[SiteCount], Alphabet.Missing);

        var firstSites = new int[Blocks.Count + 1];
        for (int block = 0; block < Blocks.Count; block++)
            firstSites[block + 1] = firstSites[block] + Blocks[block].SiteCount;
        context.For(Blocks.Count, (block, _) => WriteStates(Blocks[block], firstSites[block], isDna, rows));

        int states = Blocks.Max(block => block.MostAlleles);
        return new Alignment(Source, [.. Names], rows, isDna ? Alphabet.Dna : CharacterTable.AlphabetOf(states));
    }

    private static void WriteStates(CallBlock block, int firstSite, bool isDna, byte[][] rows)
    {
        int site = firstSite - 1,
            allele = 0;
        for (int index = 0; index < block.Columns.Count; index++)
        {
            CallColumn column = block.Columns[index];
            (site, allele) = column.Role == ColumnRole.FurtherAllele ? (site, allele + 1) : (site + 1, 0);
            ReadOnlySpan<ulong> once = block.Once(index),
                twice = block.Twice(index);
            for (int word = 0; word < once.Length; word++)
            {
                Write(once[word] & twice[word], word, site, isDna ? column.Base : (byte)allele, rows);
                if (column.Role == ColumnRole.Biallelic)
                    Write(~(once[word] | twice[word]), word, site, isDna ? column.OtherBase : (byte)1, rows);
            }
        }
    }

    private static void Write(ulong samples, int word, int site, byte state, byte[][] rows)
    {
        for (; samples != 0; samples &= samples - 1)
            rows[(64 * word) + BitOperations.TrailingZeroCount(samples)][site] = state;
    }
}
