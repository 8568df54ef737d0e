import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DateFormatSymbols;
import java.time.ZoneId;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.util.*;

/**
 * Writes down which zone ids and zone names this JDK, and so a Spark that runs on it, reads.
 *
 * <pre>java tools/zones/ZoneTables.java src/scalars/zones</pre>
 */
public class ZoneTables {
  static final String HEAD = "// Written by tools/zones/ZoneTables.java from the tz database and CLDR, as JDK %d reads them.\n"
      .formatted(Runtime.version().feature());

  public static void main(String[] args) throws Exception {
    var shortIds = new TreeMap<>(ZoneId.SHORT_IDS).entrySet().stream().map(Object::toString).toList();
    Files.writeString(Path.of(args[0], "zone-ids.ts"), HEAD
        + table("REGION_IDS", "Intl takes ids in any case and lists none of their aliases.", new TreeSet<>(ZoneId.getAvailableZoneIds()))
        + table("SHORT_IDS", "Three-letter ids, and the region that each stands for.", shortIds));
    Files.writeString(Path.of(args[0], "zone-names.ts"), HEAD
        + table("SHORT_ZONE_NAMES", "What `z` reads, and as which region.", names("z"))
        + table("LONG_ZONE_NAMES", "What `zzzz` reads, and as which region.", names("zzzz")));
  }

  static List<String> names(String pattern) {
    var parser = new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern(pattern).toFormatter(Locale.US);
    var candidates = new TreeSet<String>();
    for (var row : DateFormatSymbols.getInstance(Locale.US).getZoneStrings()) candidates.addAll(Arrays.asList(row));
    var entries = new ArrayList<String>();
    for (var name : candidates) {
      try {
        var id = ZoneId.from(parser.parse(name)).getId();
        if (!id.equals(name) && ZoneId.getAvailableZoneIds().contains(id)) entries.add(name + "=" + id);
      } catch (DateTimeParseException ofTheOtherStyle) {
        // The candidates hold both short and long names.
      }
    }
    return entries;
  }

  /** A constant that holds the entries, parted by `|` or by a line end. */
  static String table(String name, String comment, Collection<String> entries) {
    var lines = new ArrayList<String>();
    for (var entry : entries) {
      if (lines.isEmpty() || lines.getLast().length() + entry.length() >= 118) lines.add(entry);
      else lines.add(lines.removeLast() + "|" + entry);
    }
    return "\n/** %s */\nexport const %s: string = `\n%s`;\n".formatted(comment, name, String.join("\n", lines));
  }
}
