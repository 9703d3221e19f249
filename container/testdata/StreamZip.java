import java.io.FileInputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Prints the file, name and digest of each entry that a streaming reader finds. */
public class StreamZip {
    public static void main(String[] files) throws Exception {
        for (String file : files) {
            try (ZipInputStream in = new ZipInputStream(new FileInputStream(file))) {
                for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                    byte[] digest = MessageDigest.getInstance("SHA-256").digest(in.readAllBytes());
                    System.out.println(file + "\t" + entry.getName() + "\t" + HexFormat.of().formatHex(digest));
                }
            } catch (java.io.IOException | IllegalArgumentException refused) {
                // The reader gets nothing more from this file.
            }
        }
    }
}
