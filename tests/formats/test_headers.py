import pytest

from jssp_core.formats.values.headers import meaning_of
from tests.formats.files import PLAIN

MEANINGS = {
    "job": "JobID|jobid|JOB_NO|Job #|Work Order|WO No.|Order Number|Auftragsnummer|Auftrags-Nr.|Nº de pedido|N° OF"
    "|Ordem de Produção|İŞ EMRİ NO|Sipariş No|工件编号|订单号|Jobs",
    "step": "Op Seq|OperationSeq|Operation No.|Op #|step_no|Seq|Secuencia|Étape|İşlem Sırası|工序号|Vorgangsnummer",
    "machine": "Work Centre|WorkCenter|M/C|machine_id|Machine Name|Required Machine|Arbeitsplatz"
    "|Máquina|Poste de charge"
    "|İş Merkezi|设备编号|Resource ID|Makine Adı",
    "duration": "Run Time (min)|Run Hrs|ProcessingTime|Est. Hours|Hours|Machine hours|Dauer [h]|Duración|Durée (h)"
    "|Tempo de Processamento|İşlem Süresi (dk)|加工时间（分钟）|duration_minutes|Std Time|p_ij|Temps d'usinage",
    "unit_time": "minutes_per_unit|Run time (min/pc)|Cycle Time (s)|Stückzeit|Time per piece|Hrs/Pc|单件工时",
    "setup": "Setup|Set-up (min)|SetupTime_Min|Setup Hrs|Rüstzeit|Temps de réglage",
    "due": "Deadline|DueDate|Customer Due Date|due_minute|Liefertermin|Fecha de entrega|Date d'échéance|Prazo"
    "|Teslim Tarihi|最晚交付日期|Due (days)|Promised Ship Date|Due Day",
    "release": "Release Date|arrival_time|Earliest Start|Ready time|Freigabe|到达时间|Fecha de liberación",
    "weight": "Priority|Job Priority|priority_level|Priorität|Öncelik|权重|Weight",
    "quantity": "Qty|Order Qty|Batch size|Menge|Cantidad|数量",
    "predecessor": "Predecessor Task ID|Predecessors|Previous operation|depends_on|Vorgänger",
    "": "Weight (kg)|Net weight|Queue time|Lead Time (h)|Start time|End Time|Machine cost"
    "|Amount due|Pcs/hr|Actual hours"
    "|Customer|Move Hrs|Scrap Qty|Operator|Operation type|Days past due",
}


@pytest.mark.parametrize("role", MEANINGS)
def test_what_headers_mean(role):
    assert {header: meaning_of(header).role for header in MEANINGS[role].split("|")} == dict.fromkeys(
        MEANINGS[role].split("|"), role
    )


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Run Time (min)", "minute"),
        ("Dauer [Std]", "hour"),
        ("Std Time", ""),
        ("Temps d'usinage", ""),
        ("加工时间", ""),
        ("加工时间(小时)", "hour"),
        ("duration_s", "second"),
        ("Süre (dk)", "minute"),
        ("Due Date", ""),
        ("Duration (hh:mm)", ""),
    ],
)
def test_units_in_headers(header, unit):
    assert meaning_of(header).unit == unit


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Auftrag,Vorgang,Arbeitsplatz,Bearbeitungszeit,Fälligkeit,Priorität,Freigabe", "cp1252"),
        ("Pedido,Operación,Máquina,Duración,Fecha de entrega,Prioridad,Llegada", "cp1252"),
        ("OF,Opération,Poste de travail,Durée,Échéance,Priorité,Date de lancement", "cp1252"),
        ("Ordem,Operação,Máquina,Duração,Prazo,Peso,Liberação", "cp1252"),
        ("İş,İşlem Sırası,Tezgâh,İşlem Süresi,Teslim Tarihi,Ağırlık,Geliş Zamanı", "cp1254"),
        ("工件,工序,机器,加工时间,交货期,权重,到达时间", "gbk"),
    ],
)
def test_seven_languages_in_their_code_pages(read, header, encoding):
    text = header + PLAIN[PLAIN.index("\n") :]
    assert read(text) == read(text.encode(encoding)) == read(PLAIN)
