using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Distances.Estimators;

/// <summary>A named distance model, with the shape of its gamma rates if it has them.</summary>
internal sealed record PairModel(DistanceModel Name, double? Gamma)
{
    /// <summary>
    /// Whether the model was chosen for the user, who then wants good distances rather than one formula.
    /// </summary>
    public bool IsAutomatic { get; init; }

    /// <summary>
    /// Whether the distance comes from bit counts alone, which is several times faster than from a table of state
    /// pairs.
    /// </summary>
    public bool CountsBits => Name != DistanceModel.LogDet && Matrix is null;

    /// <summary>The protein matrix of the same name, if there is one.</summary>
    private ProteinMatrix? Matrix => ProteinMatrices.Find(Name.ToString());

    public static bool AllowsGamma(DistanceModel name) =>
        name is not (DistanceModel.P or DistanceModel.Snp or DistanceModel.LogDet or DistanceModel.Kimura);

    public static bool Suits(DistanceModel name, DataType type) =>
        name switch
        {
            DistanceModel.Binary or DistanceModel.Jaccard => type == DataType.Binary,
            DistanceModel.K80 or DistanceModel.F84 or DistanceModel.Tn93 or DistanceModel.LogDet => type
                == DataType.Dna,
            DistanceModel.Poisson or DistanceModel.Kimura => type == DataType.Protein,
            DistanceModel.Ibs or DistanceModel.Alleles or DistanceModel.Mash or DistanceModel.Internode => false,
            DistanceModel.Ldn or DistanceModel.Ldnd or DistanceModel.Cognates => false,
            _ => type == DataType.Protein || ProteinMatrices.Find(name.ToString()) is null,
        };

    /// <summary>This model, if it suits the data.</summary>
    public PairModel CheckedFor(Alignment alignment)
    {
        DataType type = alignment.Alphabet.Type;
        var plain = new PairModel(Name, null);
        if (!Suits(Name, type))
        {
            string suitable = string.Join(", ", Enum.GetValues<DistanceModel>().Where(name => Suits(name, type)));
            string problem = $"the model {plain} does not suit {type} data; use one of {suitable}";
            throw new InputException(alignment.Source, problem.ToLowerInvariant());
        }
        if (Gamma is not null && !AllowsGamma(Name))
        {
            string problem = $"the model {plain} has no gamma rates; leave out the shape, or choose another model";
            throw new InputException(alignment.Source, problem);
        }
        return this;
    }

    public PairEstimator EstimatorFor(PackedAlignment packed, RunContext context) =>
        Name switch
        {
            DistanceModel.LogDet => new LogDetEstimator(packed),
            _ when Matrix is { } matrix => new LikelihoodEstimator(packed, matrix.Process(), Gamma, context),
            _ => new FormulaEstimator(packed, Name, Gamma),
        };

    public override string ToString() =>
        Name.ToString().ToLowerInvariant()
        + (Gamma is { } shape ? FormattableString.Invariant($" with gamma rates of shape {shape:G3}") : "");
}
