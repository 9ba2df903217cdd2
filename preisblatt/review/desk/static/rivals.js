// The page on which one of several documents is chosen.

import { act, offerReasons, state } from "./frame.js";
import { all } from "./review.js";

offerReasons("choose");
for (const button of all(document, "[data-choose]")) {
  button.onclick = () => act("choose", { chosen: button.dataset.choose, seen: state.documents });
}
