using Sbix.Inference;
using Sbix.Models;
using Sbix.Results;
using static System.FormattableString;

namespace Sbix.StandIn;

/// <summary>
/// The lines of FastTree's log that pipelines read, with our values, and what a paper should say of the run.
/// </summary>
internal static class FastTreeLog
{
    public static void Write(InferenceRun run, ModelSpec? named, Action<string> log)
    {
        static string Cells(IEnumerable<double> values) =>
            string.Concat(values.Select(value => Invariant($"\t{Math.Max(value, 1e-4):0.0000}")));

        // Two sequences, or identical ones, get no fit.
        SiteModel? model = run.Found.Likelihood?.Partitions[0].Model
            ?? (
                named is null
                    ? null
                    : SiteModel.Start(
                        named,
                        run.Input.Evidence.Sequences!.Summary.Frequencies.Select(share => Math.Max(share, 1e-4))
                            .ToArray()
                    )
            );
        if (model?.Spec.Family.Name == "GTR")
        {
            double[] rates = model.Process.Exchanges;
            log($"GTRFreq{Cells(model.Process.Frequencies)}");
            log($"GTRRates{Cells(rates.Select(rate => rate / rates[^1]))}");
        }
        if (run.Found.Likelihood?.LogLikelihood is { } score)
        {
            log(Invariant($"TreeLogLk\tML_Lengths2\t{score:0.0000}"));
            if (model!.Spec.HasGamma)
                log(
                    Invariant($"Gamma{model.Spec.Categories}LogLk\t{score:0.000}\tExact")
                        + Invariant($"\tAlpha\t{model.Shape:0.000}\tRescale\t1.000")
                );
        }
        var methods = new MethodsParagraph(run, new RunDescription(run));
        log($"Methods: {methods.Text}");
        foreach (string reference in methods.References())
            log($"Reference: {reference}");
    }
}
