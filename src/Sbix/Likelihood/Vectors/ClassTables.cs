using Sbix.Models;
using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

/// <summary>The constants of some rate classes of one process, each as [class][k].</summary>
internal sealed class ClassTables
{
    public ClassTables(ProcessTables process, RateClass[] classes)
    {
        Process = process;
        int states = process.States;
        int length = LaneMath.TilesFor(classes.Length * states) * LaneMath.Tile;
        Decays = new float[length];
        Shares = new float[length];
        Priors = new float[length];
        foreach (var (index, (rate, share)) in classes.Index())
        {
            for (int k = 0; k < process.Process.StateCount; k++)
            {
                Decays[(index * states) + k] = (float)(process.Process.Eigenvalues[k] * rate);
                Shares[(index * states) + k] = (float)share;
                Priors[(index * states) + k] = (float)(process.Process.Frequencies[k] * share);
            }
        }
    }

    public ProcessTables Process { get; }

    /// <summary>Eigenvalue times rate.</summary>
    public float[] Decays { get; }

    /// <summary>The class's share of the sites.</summary>
    public float[] Shares { get; }

    /// <summary>That share times the frequency of state k.</summary>
    public float[] Priors { get; }
}
