using System.CommandLine;
using System.Globalization;
using Sbix.Distances;
using Sbix.Inference;

namespace Sbix.Cli.Commands;

/// <summary>The flags that say how data become distances.</summary>
internal sealed class ModelFlags(SbixCommand command)
{
    private readonly Option<string> model = command.AddOption(
        "--model",
        "NAME",
        "The distance model; for the likelihood's, see --ml-model. Any alignment: p, snp, jc69, f81. Binary: binary, "
            + "jaccard. DNA: k80, f84, tn93, logdet. Protein: poisson, kimura, lg, wag, jtt. "
            + "Genotypes: ibs. Alleles: alleles, p. Words: ldn, ldnd, cognates. [default: auto]"
    );

    private readonly Option<string> gamma = command.AddOption(
        "--gamma",
        "SHAPE",
        "Gamma rates across sites. [default: none between two sequences; fitted in the likelihood search]"
    );
    private readonly Option<string> deletion = command.AddOption(
        "--deletion",
        "RULE",
        "Leave out gaps pairwise, or drop their columns: complete. [default: pairwise]"
    );
    private readonly Option<string> missing = command.AddOption(
        "--missing",
        "RULE",
        "For a missing distance: estimate it and warn, or error. [default: estimate]"
    );

    private readonly Option<string> constants = command.AddOption(
        "--constant-sites",
        "A,C,G,T",
        "The constant columns that a SNP-only alignment lacks, as 'snp-sites -C' counts them."
    );

    private enum Deletion
    {
        Pairwise,
        Complete,
    }

    public InferenceOptions ToOptions(Flags flags, Session session)
    {
        RefuseLikelihoodModel(flags);
        var options = new InferenceOptions
        {
            Model = flags.Choice<DistanceModel>(model) ?? default,
            Gamma = flags.Text(gamma) is null or "auto" ? null : flags.Number(gamma, 0.01, 1e6),
            CompleteDeletion = flags.Choice<Deletion>(deletion) == Deletion.Complete,
            Missing = flags.Choice<MissingPolicy>(missing) ?? default,
            ConstantSites = ConstantSites(flags),
            Threads = session.Context.Threads,
        };
        if (flags.Text(gamma) == "auto" && options.Model != DistanceModel.Auto)
            throw new UsageException("a named model is applied plainly, so --gamma needs a number");
        bool lacksGamma =
            options.Model is DistanceModel.P or DistanceModel.Snp or DistanceModel.LogDet or DistanceModel.Kimura;
        if (options.Gamma is not null && lacksGamma)
            throw new UsageException($"--model {Flags.NameOf(options.Model)} has no gamma rates");
        return options;
    }

    /// <summary>Users of IQ-TREE and RAxML-NG know --model as the likelihood's.</summary>
    private void RefuseLikelihoodModel(Flags flags)
    {
        if (
            flags.Text(model) is not { } text
            || Enum.GetNames<DistanceModel>().Contains(text, StringComparer.OrdinalIgnoreCase)
        )
            return;
        throw new UsageException(
            $"{flags.Invalid<DistanceModel>(model).Message}; for a likelihood model such as GTR+G, use --ml-model"
        );
    }

    private int[]? ConstantSites(Flags flags)
    {
        if (flags.Text(constants) is not { } text)
            return null;
        static int CountIn(string word) => int.TryParse(word, CultureInfo.InvariantCulture, out int count) ? count : -1;
        int[] counts = Array.ConvertAll(text.Split(','), CountIn);
        return counts.Length == 4 && counts.Min() >= 0 && counts.Sum(count => (long)count) <= 1e9
            ? counts
            : throw flags.Invalid(constants, "four counts separated by commas, of at most a billion in all");
    }
}
