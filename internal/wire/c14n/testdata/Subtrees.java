import com.sun.org.apache.xml.internal.security.Init;
import com.sun.org.apache.xml.internal.security.c14n.Canonicalizer;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.NodeList;

/**
 * Usage: Subtrees (URI PREFIXES)... -- FILE...
 *
 * Prints every element of every file under every method, each followed by a NUL.
 */
public class Subtrees {
    public static void main(String[] args) throws Exception {
        Init.init();
        int separator = List.of(args).indexOf("--");
        var parsers = DocumentBuilderFactory.newDefaultNSInstance();
        var out = new ByteArrayOutputStream();
        for (int file = separator + 1; file < args.length; file++) {
            NodeList elements = parsers.newDocumentBuilder().parse(new File(args[file])).getElementsByTagName("*");
            for (int i = 0; i < elements.getLength(); i++) {
                for (int method = 0; method < separator; method += 2) {
                    var canonicalizer = Canonicalizer.getInstance(args[method]);
                    if (args[method + 1].isEmpty()) {
                        canonicalizer.canonicalizeSubtree(elements.item(i), out);
                    } else {
                        canonicalizer.canonicalizeSubtree(elements.item(i), args[method + 1], out);
                    }
                    out.write(0);
                }
            }
        }
        out.writeTo(System.out);
        System.out.flush();
    }
}
