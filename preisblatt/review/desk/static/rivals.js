// The page on which one of several documents is chosen.

import { byId } from "./dom.js";
import { act, state } from "./frame.js";
import { all } from "./review.js";

byId("reason").value = state.reasons.choose;
for (const button of all(document, "[data-choose]")) {
  button.onclick = () => act("choose", { chosen: button.dataset.choose, seen: state.documents });
}
