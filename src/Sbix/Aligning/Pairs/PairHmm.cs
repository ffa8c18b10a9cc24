using System.Numerics;

namespace Sbix.Aligning.Pairs;

/// <summary>
/// The posterior probability of each match of two profiles' columns, under a pair hidden Markov model with affine,
/// position-specific gaps (Durbin et al. 1998). An instance serves one thread.
/// </summary>
internal sealed class PairHmm(AlignmentModel model)
{
    /// <summary>Less likely matches are not reported.</summary>
    public const double LeastPosterior = 0.02;

    private readonly HmmRows sweep = new(model);

    /// <summary>M of each row, with the columns reversed, as the backward sweep meets them.</summary>
    private double[] forward = [];
    private float[] rowOdds = [];

    /// <summary>
    /// Adds the matches in a piece, in order, and gives the logarithm of the odds that the two are related there.
    /// </summary>
    public double AddMatches(Profile first, Profile second, Piece piece, double distance, List<Match> matches)
    {
        (int rows, int columns, int states) = (piece.Rows, piece.Columns, model.StateCount);
        double opening = AlignmentModel.GapOpening(distance);
        GapWeights[] weights = PrepareRows(first, piece, model.Odds(distance));
        if (forward.Length < piece.Cells + HmmRows.Padding)
            forward = GC.AllocateUninitializedArray<double>((int)(piece.Cells * 5 / 4) + HmmRows.Padding);

        var exponents = new int[rows];
        var total = new ScaledSum();
        double overhang = piece.IsEndOpen ? GapWeights.Overhang : 0;
        sweep.Start(second, piece.SecondStart, 1, columns, opening, piece.IsStartOpen);
        for (int row = 0; row < rows; row++)
        {
            sweep.Advance(rowOdds.AsSpan(row * states, states), weights[row]);
            Span<double> kept = forward.AsSpan(row * columns, columns);
            sweep.Matches.Slice(1, columns).CopyTo(kept);
            kept.Reverse();
            exponents[row] = sweep.Exponent;
            foreach (double last in row < rows - 1 ? kept[..1] : kept[1..])
                total.Add(overhang * last, sweep.Exponent);
        }
        total.Add(sweep.Totals[columns], sweep.Exponent);

        int firstAdded = matches.Count;
        sweep.Start(second, piece.SecondEnd - 1, -1, columns, opening, piece.IsEndOpen);
        for (int row = rows - 1; row >= 0; row--)
        {
            double scale = Math.ScaleB(
                1 / total.Value,
                Math.Min(exponents[row] + sweep.Exponent - total.Exponent, 800)
            );
            Collect(piece, row, scale, matches);
            if (row > 0)
                sweep.Advance(rowOdds.AsSpan(row * states, states), weights[row]);
        }
        matches.Reverse(firstAdded, matches.Count - firstAdded);
        return Math.Log(total.Value) + (total.Exponent * Math.Log(2));
    }

    private GapWeights[] PrepareRows(Profile profile, Piece piece, float[] odds)
    {
        int states = model.StateCount;
        if (rowOdds.Length < piece.Rows * states)
            rowOdds = new float[2 * piece.Rows * states];
        var weights = new GapWeights[piece.Rows];
        for (int row = 0; row < weights.Length; row++)
        {
            weights[row] = GapWeights.Of(profile.Presence[piece.FirstStart + row], model);
            Span<float> ofRow = rowOdds.AsSpan(row * states, states);
            AlignmentModel.Apply(odds, profile.Column(piece.FirstStart + row), ofRow);
            foreach (ref float ofState in ofRow)
                ofState *= weights[row].Match;
        }
        return weights;
    }

    /// <summary>A posterior is the weight of all that ends in the match, times that of all that may follow.</summary>
    private void Collect(Piece piece, int row, double scale, List<Match> matches)
    {
        (int columns, int lanes) = (piece.Columns, Vector<double>.Count);
        ReadOnlySpan<double> before = forward.AsSpan(row * columns);
        ReadOnlySpan<double> after = sweep.Totals;
        var least = new Vector<double>(LeastPosterior);
        for (int start = 0; start < columns; start += lanes)
        {
            Vector<double> posteriors =
                new Vector<double>(before[start..]) * scale * new Vector<double>(after[start..]);
            if (!Vector.GreaterThanAny(posteriors, least))
                continue;
            for (int lane = 0; lane < lanes && start + lane < columns; lane++)
            {
                if (posteriors[lane] > LeastPosterior)
                    matches.Add(
                        new Match(
                            piece.FirstStart + row,
                            piece.SecondEnd - 1 - start - lane,
                            (float)Math.Min(1, posteriors[lane])
                        )
                    );
            }
        }
    }

    /// <summary>A sum of any size, as <see cref="Value"/> times 2 to the <see cref="Exponent"/>.</summary>
    private struct ScaledSum
    {
        public double Value { get; private set; }

        public int Exponent { get; private set; }

        public void Add(double value, int exponent)
        {
            if (value == 0)
                return;
            int own = Math.ILogB(value) + exponent;
            int common = Value == 0 ? own : Math.Max(own, Exponent);
            (Value, Exponent) = (Math.ScaleB(Value, Exponent - common) + Math.ScaleB(value, exponent - common), common);
        }
    }
}
