using System.ComponentModel;
using System.Globalization;

namespace NodeSdk.CompilerServices;

/// <summary>Reads and writes a <c>[Flags]</c> enum as System.Text.Json does: as names with commas between them, or 0 for no flag.</summary>
/// <param name="enumName">The enum's name, for messages.</param>
/// <param name="members">Its members, by ascending value. Of several with one value, the first is written.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FlagNames(string enumName, params (string Name, ulong Value)[] members)
{
    /// <summary>Whether a value is a combination of the members.</summary>
    public bool CanWrite(ulong value) => Split(value, names: null);

    /// <summary>Writes a value.</summary>
    /// <exception cref="ArgumentException">It is not a combination of the members.</exception>
    public NodeValue Write(ulong value)
    {
        if (value == 0)
        {
            return members is [(string none, 0), ..] ? none : (NodeValue)0;
        }

        List<string> names = [];
        if (!Split(value, names))
        {
            throw new ArgumentException(string.Create(CultureInfo.InvariantCulture, $"{value} is not a combination of {enumName}."));
        }

        names.Reverse();
        return string.Join(", ", names);
    }

    /// <summary>Reads a value.</summary>
    public bool Read(NodeValue json, out ulong value)
    {
        value = 0;
        if (json.Text is not { } text)
        {
            return json == 0;
        }

        foreach (string name in text.Split(',', StringSplitOptions.TrimEntries))
        {
            int index = Array.FindIndex(members, member => member.Name == name);
            if (index < 0)
            {
                return false;
            }

            value |= members[index].Value;
        }

        return true;
    }

    /// <summary>Takes the greatest members out of a value first, as <see cref="Enum.ToString()"/> does. Returns if nothing is left.</summary>
    private bool Split(ulong value, List<string>? names)
    {
        ulong left = value;
        for (int i = members.Length - 1; i >= 0; i--)
        {
            ulong flags = members[i].Value;
            bool isSynonym = i > 0 && members[i - 1].Value == flags;
            if (!isSynonym && (left & flags) != 0 && (value & flags) == flags)
            {
                left &= ~flags;
                names?.Add(members[i].Name);
            }
        }

        return left == 0;
    }
}
