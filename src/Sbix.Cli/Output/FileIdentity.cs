using System.Runtime.InteropServices;
using System.Text;
using Sbix.Formats;

namespace Sbix.Cli.Output;

/// <summary>
/// Tells whether two paths lead to one file, whatever links, mounts or open descriptors they pass through.
/// </summary>
internal static class FileIdentity
{
    private const int CurrentFolder = -100;
    private const uint TypeAndInode = 0x101;
    private const int TypeBits = 0xF000;
    private const int RegularFile = 0x8000;

    /// <summary>Pipes and devices are never the same: writing to one destroys nothing.</summary>
    public static bool AreSame(string one, string other)
    {
        if (one.Length == 0 || other.Length == 0)
            return false;
        if (StatusOf(one) is { } first && StatusOf(other) is { } second)
            return (first.Mode & TypeBits) == RegularFile
                && (first.Device, first.Inode) == (second.Device, second.Inode);
        return HaveSamePath(one, other);
    }

    /// <summary>For files that do not exist yet, and systems that are not asked for inodes.</summary>
    private static bool HaveSamePath(string one, string other)
    {
        bool ignoresCase = OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();
        try
        {
            string place = SystemPath.Resolve(one);
            return !OutputFile.IsDevice(place)
                && place.Equals(
                    SystemPath.Resolve(other),
                    ignoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal
                );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The path leads nowhere, which is reported when it is opened.
            return false;
        }
    }

    private static Status? StatusOf(string path)
    {
        if (!OperatingSystem.IsLinux())
            return null;
        try
        {
            return Statx(CurrentFolder, Encoding.UTF8.GetBytes(path + '\0'), 0, TypeAndInode, out Status status) == 0
                ? status
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint wanted, out Status status);

    /// <summary>
    /// Linux's <c>struct statx</c>, which unlike <c>struct stat</c> has one layout on all processors.
    /// </summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Status
    {
        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public ulong Device;
    }
}
