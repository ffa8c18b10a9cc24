using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// Gathers distances that come pair by pair, in any order. They wait in a list until that rivals the triangle in
/// size, so a short file with very many names is refused before any great memory is taken.
/// </summary>
internal sealed class PairCollector(string source, RunContext context)
{
    /// <summary>
    /// A smaller list is cheap to complete, and the later checks can name the taxa that lack distances.
    /// </summary>
    private const int MostNamesUnchecked = 1000;

    /// <summary>Fewer names may well be compared with just one of them.</summary>
    private const int MostNamesInOneColumn = 8;

    private readonly TaxonNames names = new(source);
    private readonly List<float[]> rows = [];
    private readonly List<float> diagonal = [];
    private readonly List<Pair> waiting = [];
    private (long Line, string Problem)? conflict;
    private long knownCount;

    /// <summary>For each name, whether it first came in the first column.</summary>
    private readonly List<bool> cameFirst = [];
    private bool hasNameInBothColumns;
    private bool hasFractions;
    private long rowCount;

    public void Add(string first, string second, float value, long line)
    {
        var pair = new Pair(Number(first, line, isFirst: true), Number(second, line, isFirst: false), value, line);
        knownCount += float.IsNaN(value) || pair.First == pair.Second ? 0 : 1;
        hasFractions |= value % 1 > 0;
        rowCount++;
        if (waiting.Count == 0 && Math.Max(pair.First, pair.Second) < rows.Count)
        {
            Store(pair);
            return;
        }
        waiting.Add(pair);
        if (waiting.Count * 256.0 > DistanceMatrix.BytesFor(names.Count))
            StoreWaiting();
    }

    /// <summary>
    /// Any table may start with two words and a number. Unless some name is in both columns, it is taken for distances
    /// only if it compares each of some taxa once with each of some others, as queries are compared with references.
    /// </summary>
    public void RequireLikeDistances(bool isHeadedSo, bool hasThreeColumns)
    {
        long firsts = cameFirst.Count(isFirst => isFirst);
        bool isComplete = rowCount == firsts * (names.Count - firsts);
        bool hasWordsOnly =
            hasThreeColumns && names.Count <= MostNamesInOneColumn && !names.ToArray().Any(CellValues.IsNumber);
        bool repeatsPairs = rowCount > 2L * names.Count * names.Count;
        if ((hasNameInBothColumns && !repeatsPairs) || (isComplete && (isHeadedSo || hasFractions || hasWordsOnly)))
            return;
        string sign = hasNameInBothColumns
            ? "the same pairs come again and again"
            : "no name of its first column is in its second";
        throw new InputException(
            source,
            $"is no list of pairs, as {sign}; nor is it a matrix, or a table of alleles, "
                + "characters or genotypes under a header; "
                + "check that it is the file you meant, or if it does list distances, say so",
            Remedy.ReadAsPairs
        );
    }

    public DistanceMatrix Build(ReadOptions options, string? similarityEvidence)
    {
        RequireEnoughPairs();
        StoreWaiting();
        return MatrixMeaning.Interpret(
            new DistanceMatrix(source, names.Complete(), [.. rows]),
            [.. diagonal],
            conflict,
            options,
            context,
            similarityEvidence
        );
    }

    /// <summary>A tree of N taxa has 2N - 3 branches, which fewer distances cannot fix.</summary>
    private void RequireEnoughPairs()
    {
        int mostUnchecked = hasNameInBothColumns ? MostNamesUnchecked : MostNamesInOneColumn;
        if (knownCount >= (2L * names.Count) - 3 || names.Count <= mostUnchecked)
            return;
        throw new InputException(
            source,
            $"read as a list of pairs, it has {names.Count} names but only {knownCount} distances, too few for a tree; "
                + "check that it is the file you meant, and that it compares all taxa with each other"
        );
    }

    private int Number(string name, long line, bool isFirst)
    {
        if (names.IndexOf(name) is >= 0 and var known)
        {
            hasNameInBothColumns |= cameFirst[known] != isFirst;
            return known;
        }
        cameFirst.Add(isFirst);
        if (names.Count % 1024 == 1023)
            MatrixBuilder.RequireMemory(names.Count, source, alreadyHeld: rows.Count);
        return names.Add(name, line);
    }

    private void StoreWaiting()
    {
        while (rows.Count < names.Count)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            rows.Add(DistanceMatrix.AllocateRow(rows.Count));
            Array.Fill(rows[^1], float.NaN);
            diagonal.Add(float.NaN);
        }
        waiting.ForEach(Store);
        waiting.Clear();
    }

    private void Store(Pair pair)
    {
        if (float.IsNaN(pair.Value))
            return;
        if (pair.First == pair.Second)
        {
            diagonal[pair.First] = pair.Value;
            return;
        }
        ref float cell = ref rows[Math.Max(pair.First, pair.Second)][Math.Min(pair.First, pair.Second)];
        if (conflict is null && !float.IsNaN(cell) && !HalfMerger.Agree(cell, pair.Value))
            conflict = (pair.Line, HalfMerger.Describe(names[pair.First], names[pair.Second], cell, pair.Value));
        cell = float.IsNaN(cell) ? pair.Value : (cell / 2) + (pair.Value / 2);
    }

    private readonly record struct Pair(int First, int Second, float Value, long Line);
}
