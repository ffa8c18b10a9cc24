namespace Sbix.Sequences;

/// <summary>How we aligned sequences.</summary>
/// <param name="Effort">As users name it.</param>
/// <param name="GeneticCode">The table by whose translation they were aligned, if any.</param>
/// <param name="OldSequences">How many were aligned already, and stayed so.</param>
internal sealed record AlignmentMethod(string Effort, int? GeneticCode, int OldSequences);
