// A paged list of the API under templates/parts/pager.html.
import { api, query } from "../api.js";
import { byId } from "../ui/dom.js";
import { attempt } from "../ui/notice.js";

/** Gives `load(page)`, which fetches a page with the present `filters()` and hands it to `show`. */
export function pagedList(route, { filters, show }) {
  let [number, latest] = [1, 0];

  async function load(wanted = number) {
    const request = ++latest;
    let page;
    try {
      page = await api.get(`${route}${query({ ...filters(), page: wanted })}`);
    } catch (error) {
      if (error.status === 404 && wanted > 1) return load(1);
      throw error;
    }
    if (request !== latest) return;
    number = page.page;
    byId("pager").hidden = page.pages < 2;
    byId("page").textContent = `Page ${number} of ${page.pages}`;
    byId("previous-page").disabled = number === 1;
    byId("next-page").disabled = number === page.pages;
    show(page);
  }

  const turn = (step) =>
    attempt(byId("status"), async () => {
      await load(number + step);
      byId("pager").parentElement.scrollIntoView();
    });
  byId("previous-page").addEventListener("click", () => turn(-1));
  byId("next-page").addEventListener("click", () => turn(1));
  return load;
}
