import java.util.Iterator;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.*;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.emf.ecore.resource.impl.ResourceSetImpl;
import org.eclipse.emf.ecore.xmi.XMLResource;
import org.eclipse.emf.ecore.xmi.impl.XMIResourceFactoryImpl;

/** Usage: PapyrusLoad UML_ECORE PROFILE_ECORE... MODEL... Prints each model's errors and size. */
public class PapyrusLoad {
    /** How UML 5 and SysML refer to the metamodels that they build on, by the names of those. */
    static final java.util.Map<String, String> PLUG_INS = java.util.Map.of(
        "types", "org.eclipse.uml2.types/model/Types.ecore",
        "standard", "org.eclipse.uml2.uml.profile.standard/model/Standard.ecore");

    public static void main(String[] arguments) throws Exception {
        ResourceSet resources = new ResourceSetImpl();
        resources.getResourceFactoryRegistry().getExtensionToFactoryMap().put("*", new XMIResourceFactoryImpl());
        EPackage.Registry registry = resources.getPackageRegistry();
        registry.put("platform:/plugin/org.eclipse.emf.ecore/model/Ecore.ecore", EcorePackage.eINSTANCE);

        EPackage uml = load(resources, arguments[0]);
        for (String version : new String[] {"3.0.0", "4.0.0", "5.0.0"})
            registry.put("http://www.eclipse.org/uml2/" + version + "/UML", uml);
        // The older profile names these by plug-in, and the newer by a relative path.
        for (String file : new String[] {"org.eclipse.uml2.uml/model/UML.ecore", "org.eclipse.uml2.types/model/Types.ecore"}) {
            registry.put("platform:/plugin/" + file, uml);
            registry.put(URI.createURI("../../" + file).resolve(URI.createFileURI(arguments[1])).toString(), uml);
        }
        // Loaded dynamically, UML's Element cannot extend EModelElement.
        EClass element = (EClass) uml.getEClassifier("Element");
        element.getESuperTypes().clear();
        EReference annotations = EcoreFactory.eINSTANCE.createEReference();
        annotations.setName("eAnnotations");
        annotations.setEType(EcorePackage.Literals.EANNOTATION);
        annotations.setUpperBound(-1);
        annotations.setContainment(true);
        element.getEStructuralFeatures().add(annotations);

        for (int index = 1; index < arguments.length; index++) {
            if (arguments[index].endsWith(".ecore")) {
                EPackage profile = load(resources, arguments[index]);
                register(registry, profile);
                if (PLUG_INS.containsKey(profile.getName()))
                    for (String folder : new String[] {"platform:/plugin/", "../../../"})
                        registry.put(URI.createURI(folder + PLUG_INS.get(profile.getName())).resolve(URI.createFileURI(arguments[0])).toString(), profile);
                continue;
            }
            Resource model = resources.createResource(URI.createFileURI(arguments[index]));
            try {
                model.load(java.util.Map.of(XMLResource.OPTION_DEFER_IDREF_RESOLUTION, true));
            } catch (Resource.IOWrappedException listedBelow) {
            }
            for (Resource.Diagnostic error : model.getErrors())
                System.out.println("error " + error.getMessage().replaceAll("\\s+", " "));
            int objects = 0;
            for (Iterator<EObject> each = model.getAllContents(); each.hasNext(); each.next()) objects++;
            System.out.println("objects " + objects);
        }
    }

    static EPackage load(ResourceSet resources, String path) {
        return (EPackage) resources.getResource(URI.createFileURI(path), true).getContents().get(0);
    }

    static void register(EPackage.Registry registry, EPackage outer) {
        registry.put(outer.getNsURI(), outer);
        outer.getESubpackages().forEach(inner -> register(registry, inner));
    }
}
