using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using Sbix.Models;

namespace Sbix.Likelihood.Scoring;

/// <summary>
/// Fits a model's parameters by bounded BFGS. Its axes are those in which the Fisher information at the start is the
/// identity. The first step is then nearly Newton's, a ridge is no narrower than any other direction, and half the
/// squared gradient is what is left to gain.
/// </summary>
internal sealed class ModelFitter
{
    /// <summary>
    /// Is added to the information, so that a parameter of which the data say little takes no wild step.
    /// </summary>
    private const double LeastInformation = 1;

    /// <summary>One axis may move no parameter's logarithm by more than this.</summary>
    private const double LongestMove = 6;

    private readonly ModelObjective objective;
    private readonly ModelParameters parameters;
    private readonly double tolerance;
    private (double[] Point, ModelFit Fit) last;
    private ModelFit best;
    private int gradientsLeft;

    private ModelFitter(ModelObjective objective, ModelParameters parameters, int mostSteps, double tolerance)
    {
        this.objective = objective;
        this.parameters = parameters;
        this.tolerance = tolerance;
        gradientsLeft = mostSteps - 1;
        best = objective.Score(parameters.At(parameters.Start));
        last = (parameters.Start, best);
    }

    /// <summary>Never ends below its start.</summary>
    public static ModelFit Improve(
        ModelObjective objective,
        SiteModel start,
        int mostSteps,
        double tolerance,
        bool fitsProcess = true
    ) => new ModelFitter(objective, new ModelParameters(start, fitsProcess), mostSteps, tolerance).Run();

    private ModelFit Run()
    {
        if (!double.IsFinite(best.LogLikelihood))
            return best;
        Vector<double> start = CreateVector.DenseOfArray(parameters.Start);
        var (firstGradient, information) = objective.Derivatives(best, parameters, parameters.Start);

        // Far from the optimum the sites agree, and their spread understates the curvature. With its slope added, a
        // parameter's first step is about 1 at most.
        double[] damping = Array.ConvertAll(firstGradient, slope => LeastInformation + Math.Abs(slope));
        Matrix<double> damped = CreateMatrix.DenseOfArray(information) + CreateMatrix.DenseOfDiagonalArray(damping);
        Matrix<double> axes = damped.Cholesky().Factor.Transpose().Inverse();
        double[] PointAt(Vector<double> place) => (start + (axes * place)).ToArray();
        double before = best.LogLikelihood;

        // A gradient of 0 ends the search.
        Vector<double> Gradient(Vector<double> place)
        {
            bool isStart = place.InfinityNorm() == 0;
            if (!isStart && gradientsLeft-- <= 0)
                return 0 * place;
            double[] point = PointAt(place);
            double[] gradient = isStart ? firstGradient : objective.Derivatives(At(point), parameters, point).Gradient;
            Vector<double> whitened = axes.TransposeThisAndMultiply(
                CreateVector.DenseOfArray(parameters.WithinBounds(point, gradient))
            );
            return whitened.DotProduct(whitened) > 2 * tolerance ? -whitened : 0 * place;
        }

        Vector<double> bounds = LongestMove / axes.ColumnNorms(double.PositiveInfinity);
        try
        {
            IObjectiveFunction loss = ObjectiveFunction.Gradient(
                place => before - ValueOf(At(PointAt(place))),
                Gradient
            );
            new BfgsBMinimizer(1e-9, 1e-3, 1e-9).FindMinimum(loss, -bounds, bounds, 0 * start);
        }
        catch (OptimizationException)
        {
            // The line search has met the rounding noise, so the best point so far is as good as any.
        }
        return best;
    }

    private ModelFit At(double[] point)
    {
        if (!point.AsSpan().SequenceEqual(last.Point))
            last = (point, objective.Score(parameters.At(point)));
        if (ValueOf(last.Fit) > ValueOf(best))
            best = last.Fit;
        return last.Fit;
    }

    /// <summary>A point that is not allowed is much worse than any other, but finite.</summary>
    private double ValueOf(ModelFit fit)
    {
        bool isTooShort =
            fit.Model.Spec.CorrectsAscertainment && objective.VariableShare(fit.Scores) < ModelObjective.LeastVariable;
        return isTooShort || !double.IsFinite(fit.LogLikelihood) ? -1e15 : fit.LogLikelihood;
    }
}
