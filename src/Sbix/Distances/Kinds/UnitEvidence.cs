using Sbix.Distances.Estimators;
using Sbix.Runtime;

namespace Sbix.Distances.Kinds;

/// <summary>
/// A kind without sequences, whose distances are sums over units such as loci or genes. It has one routine, which
/// gives all distances for any multiset of its units: each once for the tree, and a random draw for a replicate.
/// </summary>
internal abstract class UnitEvidence(Dataset data, DistanceSettings settings, RunContext context) : Evidence(data)
{
    public override DistanceModel OwnModel => settings.Model == DistanceModel.Auto ? Models[0] : settings.Model;

    protected RunContext Context => context;

    protected Linking? Linking => settings.Linking;

    /// <summary>The models that suit the data, the default first.</summary>
    protected abstract DistanceModel[] Models { get; }

    /// <summary>What one unit is called.</summary>
    protected abstract string UnitName { get; }

    /// <summary>The number of things that a replicate draws from.</summary>
    protected virtual int DrawnCount => Units!.Value;

    /// <summary>Throws unless the settings suit the kind.</summary>
    public UnitEvidence Checked()
    {
        if (!Models.Contains(OwnModel))
        {
            string suitable = string.Join(" or ", Models.Select(model => new PairModel(model, null)));
            throw new InputException(
                Data.Source,
                $"the model {new PairModel(OwnModel, null)} does not suit {Contents}; use {suitable}"
            );
        }
        settings.RefuseColumnSettings(Data);
        context.WarnOfIdle($"{Data.Source} is no alignment", settings.OfAlignments);
        return this;
    }

    public override DistanceSource Measure(PairModel? model)
    {
        RequireMatrices(1);
        float[][] rows = Compare([.. Enumerable.Range(0, DrawnCount)], context);
        Review(rows);
        if (Linking is null)
            MissingDistances.Fill(rows, Data, $"no {UnitName} is shared by", settings.Missing, context);
        return new StoredDistances(rows);
    }

    public override Evidence Resample(SeededRandom random, RunContext job)
    {
        int[] order = random.Permutation(Data.TaxonCount),
            units = new int[DrawnCount];
        for (int i = 0; i < units.Length; i++)
            units[i] = random.Next(units.Length);
        Array.Sort(units);

        RequireMatrices(2);
        var drawn = new StoredDistances(Compare(units, job));
        float[][] rows = Triangle(job, (taxon, row) => drawn.Fill(order[taxon], order.AsSpan(0, taxon), row));
        return new Replicate(
            new DistanceMatrix(Data.Source, Array.ConvertAll(order, taxon => Data.Names[taxon]), rows),
            this,
            job
        );
    }

    /// <summary>
    /// The lower triangle over <paramref name="units"/>, which are sorted and may repeat. NaN marks a pair that shares
    /// none.
    /// </summary>
    protected abstract float[][] Compare(int[] units, RunContext job);

    /// <summary>Gives the kind's warnings about the distances on all units.</summary>
    protected virtual void Review(float[][] rows) { }

    /// <summary>A triangle whose rows <paramref name="fill"/> writes, side by side.</summary>
    protected float[][] Triangle(RunContext job, Action<int, float[]> fill)
    {
        var rows = new float[Data.TaxonCount][];

        // Longest rows first, so that the threads finish together.
        job.For(
            rows.Length,
            (index, _) =>
            {
                int taxon = rows.Length - 1 - index;
                fill(taxon, rows[taxon] = DistanceMatrix.AllocateRow(taxon));
            },
            "distances"
        );
        return rows;
    }

    protected void RequireMatrices(int count) =>
        MemoryBudget.Require(
            count * DistanceMatrix.BytesFor(Data.TaxonCount),
            Data.Source,
            "the distance matrix",
            "use fewer taxa or threads, or more memory"
        );

    /// <summary>The pairs whose distance is <paramref name="wanted"/>.</summary>
    protected PairTally PairsWith(float[][] rows, Predicate<float> wanted)
    {
        var pairs = new PairTally();
        context.For(rows.Length, (taxon, _) =>
        {
            for (int other = 0; other < taxon; other++)
            {
                if (wanted(rows[taxon][other]))
                    pairs.Add(taxon, other);
            }
        });
        return pairs;
    }

    private sealed class Replicate(DistanceMatrix matrix, UnitEvidence whole, RunContext job) : Evidence(matrix)
    {
        public override string Kind => whole.Kind;

        public override string Contents => whole.Contents;

        public override int? Units => whole.Units;

        public override DistanceSource Measure(PairModel? model)
        {
            try
            {
                MissingDistances.Fill(matrix.Rows, matrix, "", MissingPolicy.Estimate, job);
                return new StoredDistances(matrix.Rows);
            }
            catch (InputException)
            {
                string problem =
                    $"replicates keep missing every {whole.UnitName} of some taxon; remove taxa with few data";
                throw new InputException(matrix.Source, problem) { IsLackOfOverlap = true };
            }
        }
    }
}
