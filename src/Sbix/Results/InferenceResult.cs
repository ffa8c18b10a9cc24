using Sbix.Drawing;
using Sbix.Results;
using Sbix.Trees;

namespace Sbix.Inference;

/// <summary>
/// A tree, and what its user should know about it. It holds on to the data only if a report was asked for.
/// </summary>
public sealed class InferenceResult
{
    internal InferenceResult(InferenceRun run, IReadOnlyList<string> warnings)
    {
        var description = new RunDescription(run);
        Tree = run.Tree;
        Warnings = warnings;
        var methods = new MethodsParagraph(run, description);
        (Methods, References) = (methods.Text, methods.References());
        Settings = description.Settings();
        TaxonFrustration = run.Frustration;
        LogLikelihood = run.Found.Likelihood?.LogLikelihood;
        Summary = DatasetSummary.Of(run, Methods, References);
        Page = run.Input.Options.Report ? ReportPage.Of(run, this) : null;
    }

    /// <summary>The tree with branch lengths. It has support and a root if they were asked for.</summary>
    public Tree Tree { get; }

    /// <summary>One line for each kind of trouble in the data, such as missing or saturated distances.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A paragraph for a paper: the version, data, model, search, support and seed.</summary>
    public string Methods { get; }

    /// <summary>The works that <see cref="Methods"/> cites.</summary>
    public IReadOnlyList<string> References { get; }

    /// <summary>The exact log-likelihood of the tree under the fitted model, if the likelihood stage ran.</summary>
    public double? LogLikelihood { get; }

    /// <summary>What was chosen, done and left out, a line each, for people.</summary>
    public IReadOnlyList<(string Name, string Value)> Settings { get; }

    /// <summary>How badly each taxon fits a tree, in input order; empty unless it was asked for.</summary>
    public IReadOnlyList<(string Name, double Score)> TaxonFrustration { get; }

    internal DatasetSummary Summary { get; }

    internal ReportContent? Page { get; }
}
