using Sbix.Likelihood.Scoring;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Likelihood;

/// <summary>A row of the table of models. <paramref name="Parameters"/> includes the branch lengths.</summary>
internal sealed record ModelCandidate(string Name, double LogLikelihood, int Parameters, double Bic, double Weight);

/// <summary>
/// The full choice of a partition's model by BIC, on all its data and one tree, after ModelFinder (Kalyaanamoorthy et
/// al. 2017). The process and the rates across sites are nearly independent, so each is chosen under the best of the
/// other, and only the pairs that then come near the lead are fitted in full.
/// </summary>
/// <param name="whole">Has the tree, and a first model.</param>
/// <param name="index">The partition.</param>
/// <param name="shape">A gamma shape that stays fixed, and rules out other rates.</param>
/// <param name="context">Has the threads.</param>
internal sealed class ModelFinder(PartitionedModel whole, int index, double? shape, RunContext context)
{
    private const int MostFreeRates = 10;
    private const int Steps = 8;
    private const double Tolerance = 0.05;

    /// <summary>
    /// In units of BIC: how much a candidate may yet gain by the fit of its parameters, by branch lengths of its own,
    /// and by the two together after both were fitted once.
    /// </summary>
    private const double GainOfParameters = 25;
    private const double GainOfLengths = 40;
    private const double GainOfBoth = 6;

    private const int MostFitted = 8;
    private const int MostFinalists = 5;

    private readonly PartitionSites partition = whole.Partitions[index];
    private readonly List<Trial> table = [];

    /// <summary>Partitions share the branch lengths, and have only a factor on them each.</summary>
    private bool HasOwnLengths => whole.Partitions.Length == 1;

    public (SiteModel Model, double[] Lengths, ModelCandidate[] Table) Run()
    {
        ModelSpec[] processes = Processes();
        SiteModel rough = whole.Models[index];
        var gamma = new ModelSpec(rough.Spec.Family)
        {
            Frequencies = rough.Spec.Frequencies,
            Categories = ModelSpec.UsualCategories,
            GivenShape = shape,
            CorrectsAscertainment = partition.CorrectsAscertainment(whole.Alignment.Alphabet.Type),
        };
        Trial general = Refitted(Scored(gamma, rough, whole.Lengths, whole.Objective(index, whole.Lengths)));
        if (whole.Alignment.Alphabet.Type == DataType.Protein)
            general = TryProcesses(processes, general)[0];
        Trial[] byRates = TryRates(general);
        Trial[] byProcess = TryProcesses(
            whole.Alignment.Alphabet.Type == DataType.Protein ? Promising(processes) : processes,
            byRates[0]
        );

        var pairs =
            from rates in byRates
            from process in byProcess
            let behind = Bic(rates) - Bic(byRates[0]) + Bic(process) - Bic(byProcess[0])
            where behind < GainOfBoth
            orderby behind
            select (Rates: rates, Process: process.Fit.Model);
        Trial[] finalists = Ranked(pairs.Take(MostFinalists), pair =>
        {
            SiteModel model = pair.Rates.Fit.Model;
            model = model with { Spec = model.Spec.WithProcessOf(pair.Process.Spec), Process = pair.Process.Process };
            return Refitted(pair.Rates with { Fit = pair.Rates.Objective.Score(model) });
        });
        Trial best = table.Concat(finalists).MinBy(Bic)!;
        return (best.Fit.Model, best.Lengths, Table());
    }

    /// <summary>
    /// IQ-TREE's ModelFinder prints these names, and its version 2.0 counts the frequencies of a bare TPM2.
    /// </summary>
    private static ModelSpec AsPrinted(ModelFamily family) =>
        family.Name switch
        {
            "K80" => new(family with { Name = "K2P" }),
            "K81" => new(family with { Name = "K3P" }),
            "K81u" => new(family with { Name = "K3Pu" }),
            "TPM2" or "TPM3" => new(family) { Frequencies = FrequencySource.Equal },
            _ => new(family),
        };

    private ModelSpec[] Processes()
    {
        DataType type = whole.Alignment.Alphabet.Type;
        IEnumerable<ModelSpec> plain = ModelFamily
            .All.Where(family => family.Suits[^1] == type && family.Name != "Poisson")
            .Select(AsPrinted);
        return type switch
        {
            DataType.Protein =>
            [
                .. plain.SelectMany(spec => (ModelSpec[])[spec, spec with { Frequencies = FrequencySource.Counted }]),
            ],
            DataType.Multistate =>
            [
                .. plain.SelectMany(spec => (ModelSpec[])[spec, spec with { Frequencies = FrequencySource.Fitted }]),
            ],
            _ => [.. plain],
        };
    }

    /// <summary>The processes that came near the lead under gamma rates.</summary>
    private ModelSpec[] Promising(ModelSpec[] processes)
    {
        Trial[] withGamma = [.. table.Where(trial => trial.Fit.Model.Spec is { HasGamma: true, HasInvariant: false })];
        double lead = withGamma.Min(Bic);
        return Array.FindAll(processes, process =>
            Array.Exists(withGamma, trial =>
                Bic(trial) < lead + GainOfParameters
                && trial.Fit.Model.Spec.WithProcessOf(process) == trial.Fit.Model.Spec
            )
        );
    }

    /// <summary>
    /// A special case starts from the means of the general rates, which is near its own best fit wherever it has a
    /// chance.
    /// </summary>
    private Trial[] TryProcesses(ModelSpec[] processes, Trial like)
    {
        Trial Under(ModelSpec process, Trial from) =>
            Scored(like.Fit.Model.Spec.WithProcessOf(process), from.Fit.Model, like.Lengths, like.Objective);
        Trial withEqual =
            whole.Alignment.Alphabet.Type == DataType.Dna ? Improved(Under(ModelSpec.Parse("SYM"), like)) : like;
        Trial[] started = Ranked(processes, process =>
            Under(process, process.Frequencies == FrequencySource.Counted ? like : withEqual)
        );
        return Ranked(
            started.Where(trial => Bic(trial) < Bic(started[0]) + GainOfParameters).Take(MostFitted),
            Improved
        );
    }

    private Trial[] TryRates(Trial gamma)
    {
        SiteModel model = gamma.Fit.Model;
        ModelSpec spec = model.Spec;
        var starts = new RateStarts(gamma.Objective, partition, Tolerance);
        Trial Settled(ModelFit fit) =>
            gamma with { Fit = fit } is var trial && Bic(trial) < Bic(gamma) + GainOfLengths ? Refitted(trial) : trial;
        SiteModel Start(ModelSpec other) =>
            SiteModel.Start(other, partition.Counted, model) with
            {
                Process = model.Process,
            };
        ModelFit Fitted(ModelSpec other) => starts.Best(Start(other));
        // Free rates start as gamma classes. An optimum far from those, such as a class of a few very fast sites, is
        // one that other programs do not find again from the model's name.
        ModelFit FromGamma(int classes) =>
            ModelFitter.Improve(
                gamma.Objective,
                Start(spec with { Categories = classes, HasFreeRates = true }),
                Steps,
                Tolerance,
                fitsProcess: false
            );
        Trial[] FreeRates()
        {
            List<Trial> trials = [Settled(FromGamma(2))];
            while (trials.Count < MostFreeRates - 1 && (trials.Count < 2 || Bic(trials[^1]) < Bic(trials[^2])))
            {
                trials.Add(Settled(FromGamma(trials.Count + 2)));
            }
            return [.. trials];
        }

        List<Func<Trial[]>> tasks = [];
        if (shape is null && partition.Search!.TriesFreeRates)
            tasks.Add(FreeRates);
        if (shape is null && partition.HasConstantSites)
        {
            tasks.Add(() => [Settled(Fitted(spec with { HasInvariant = true }))]);
            tasks.Add(() => [Settled(Fitted(spec with { Categories = 1, HasInvariant = true }))]);
        }
        if (shape is null)
            tasks.Add(() => [Settled(Fitted(spec with { Categories = 1 }))]);
        tasks.Add(() => [Refitted(gamma)]);
        var found = new Trial[tasks.Count][];
        context.For(found.Length, (task, _) => found[task] = tasks[task]());
        return Ranked(found.SelectMany(trials => trials), trial => trial);
    }

    private Trial Scored(ModelSpec spec, SiteModel like, double[] lengths, ModelObjective objective) =>
        new(objective.Score(SiteModel.Start(spec, partition.Counted, like)), lengths, objective);

    private static Trial Improved(Trial trial) =>
        trial with
        {
            Fit = ModelFitter.Improve(trial.Objective, trial.Fit.Model, Steps, Tolerance),
        };

    /// <summary>With branch lengths of its own, if it may have them, and then its parameters again.</summary>
    private Trial Refitted(Trial trial)
    {
        if (!HasOwnLengths)
            return Improved(trial);
        PartitionedModel alone = whole.CopyWith([.. trial.Lengths], trial.Fit.Model);
        new LikelihoodSearch(alone, context with { Progress = null }).FitLengths(passes: 1);
        ModelObjective objective = whole.Objective(index, alone.Lengths);
        return new Trial(ModelFitter.Improve(objective, alone.Models[0], Steps, Tolerance), alone.Lengths, objective);
    }

    /// <summary>
    /// The trials of some candidates, which are made side by side and entered in the table, best first.
    /// </summary>
    private Trial[] Ranked<T>(IEnumerable<T> candidates, Func<T, Trial> trialOf)
    {
        T[] all = [.. candidates];
        var trials = new Trial[all.Length];
        context.For(all.Length, (place, _) => trials[place] = trialOf(all[place]), "choosing the model");
        table.AddRange(trials);
        return [.. trials.OrderBy(Bic)];
    }

    private int Parameters(Trial trial) =>
        trial.Fit.Model.FreeParameters + (HasOwnLengths ? (2 * whole.Topology.TaxonCount) - 3 : 1);

    private double Bic(Trial trial) => (Parameters(trial) * Math.Log(partition.Sites)) - (2 * trial.Fit.LogLikelihood);

    private ModelCandidate[] Table()
    {
        Trial[] trials =
        [
            .. table
                .Where(trial => double.IsFinite(Bic(trial)))
                .OrderBy(Bic)
                .DistinctBy(trial => trial.Fit.Model.Spec.ToString()),
        ];
        double Odds(Trial trial) => Math.Exp((Bic(trials[0]) - Bic(trial)) / 2);
        double total = trials.Sum(Odds);
        return Array.ConvertAll(trials, trial => new ModelCandidate(
            trial.Fit.Model.Spec.ToString(),
            trial.Fit.LogLikelihood,
            Parameters(trial),
            Bic(trial),
            Odds(trial) / total
        ));
    }

    private sealed record Trial(ModelFit Fit, double[] Lengths, ModelObjective Objective);
}
