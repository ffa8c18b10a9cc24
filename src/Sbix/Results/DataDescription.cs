using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Inference;
using static System.FormattableString;

namespace Sbix.Results;

/// <summary>
/// What was read and how it was measured, in words. <paramref name="ofSequences"/> is null for other data.
/// </summary>
internal sealed class DataDescription(RunInput input, PairModel? ofSequences)
{
    private readonly string? definition = input.Searched.Definition;

    /// <summary>Null for a matrix or a tree.</summary>
    public PairModel? Model =>
        definition is null || input.Searched.OwnModel == DistanceModel.Auto
            ? ofSequences
            : new PairModel(input.Searched.OwnModel, null);

    public string Data => Invariant($"{input.Evidence.Data.TaxonCount:N0} taxa, {input.Evidence.Contents}");

    /// <summary>A sentence on the distances for the methods section of a paper, unless they were given.</summary>
    public string? Method
    {
        get
        {
            string deletion = input.Options.CompleteDeletion ? "every column with a gap" : "gaps pair by pair";
            return definition is not null ? $"The distance {(Model is null ? "" : $"({Model}) ")}was {definition}."
                : Model is null ? null
                : $"Distances were estimated under the model {Model}, leaving out {deletion}.";
        }
    }

    public List<(string Name, string Value)> Settings()
    {
        int repeated = input.Evidence.Data.TaxonCount - input.TaxonCount;
        string repeats = repeated > 0 ? Invariant($" ({repeated:N0} repeated, set aside and put back)") : "";
        return [("Input", $"{input.Source}: {Data}{repeats}"), ("Distances", PlainDistances())];
    }

    private string PlainDistances()
    {
        if (Model is not { } model)
            return definition ?? "as given";
        if (definition is not null)
            return $"{model}, {definition}";
        string meaning = model.Name is DistanceModel.P or DistanceModel.Snp
            ? "as counted"
            : "corrected for repeated changes at a site";
        string choice = input.Options.Model == DistanceModel.Auto ? ", chosen for you" : "";
        string deletion = input.Options.CompleteDeletion ? "; complete deletion" : "";
        return $"differences, {meaning} (model {model}{choice}){deletion}";
    }
}
